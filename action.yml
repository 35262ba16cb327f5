name: Showrunner
description: Checks a project's demos, records them, and keeps the evidence of failures.
branding: { icon: film, color: purple }

inputs:
  project:
    description: The project's folder.
    default: .
  demos:
    description: Names of demos, with spaces between them. Empty means all.
    default: ''
  base-url:
    description: Where the app is, if the config does not say.
    default: ''
  database-url:
    description: A Postgres database for seeds. It is put back after each demo.
    default: ''
  shard:
    description: I/N, to take every Nth demo from the Ith on.
    default: ''
  strict:
    description: Whether a warning fails a demo.
    default: 'false'
  heal:
    description: Whether to mend broken targets. The job then fails, with the repairs as heal.patch.
    default: 'false'
  record:
    description: Whether to record the videos, once the check has passed.
    default: 'false'
  install-browser:
    description: Whether to install Playwright's headless Chromium and the libraries that it needs.
    default: 'true'
  artifact:
    description: What the names of the artifacts start with. Each job needs its own, but for shards.
    default: demos

runs:
  using: composite
  steps:
    - id: setup
      name: Find Showrunner
      shell: bash
      working-directory: ${{ inputs.project }}
      env:
        SHARD: ${{ inputs.shard }}
        BROWSER_WANTED: ${{ inputs.install-browser }}
      run: |
        # The project's own version, else this action's.
        if ! manifest=$(node -p "require.resolve('showrunner/package.json')" 2>/dev/null); then
          (cd "$GITHUB_ACTION_PATH" && npm ci --omit=dev --ignore-scripts --no-audit --no-fund)
          manifest="$GITHUB_ACTION_PATH/package.json"
        fi
        root=$(dirname "$manifest")
        if [ "$BROWSER_WANTED" = true ]; then
          playwright=$(cd "$root" && node -p "path.dirname(require.resolve('playwright/package.json'))")
          node "$playwright/cli.js" install --with-deps --only-shell chromium
        fi
        {
          echo "bin=$root/bin/showrunner.js"
          echo "state=$(node -p "path.resolve('.showrunner')")"
          echo "suffix=${SHARD:+-${SHARD%/*}}"
        } >> "$GITHUB_OUTPUT"

    - name: Check and record
      shell: bash
      working-directory: ${{ inputs.project }}
      env:
        INPUT_BIN: ${{ steps.setup.outputs.bin }}
        INPUT_DEMOS: ${{ inputs.demos }}
        INPUT_BASE_URL: ${{ inputs.base-url }}
        INPUT_DATABASE_URL: ${{ inputs.database-url }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_STRICT: ${{ inputs.strict }}
        INPUT_HEAL: ${{ inputs.heal }}
        INPUT_RECORD: ${{ inputs.record }}
      run: |
        read -ra flags <<< "--project . ${INPUT_DEMOS//$'\n'/ }"
        if [ -n "$INPUT_BASE_URL" ]; then flags+=(--base-url "$INPUT_BASE_URL"); fi
        if [ -n "$INPUT_DATABASE_URL" ]; then flags+=(--sandbox --database-url "$INPUT_DATABASE_URL"); fi
        if [ -n "$INPUT_SHARD" ]; then flags+=(--shard "$INPUT_SHARD"); fi

        check=(check --junit .showrunner/reports/junit.xml)
        if [ "$INPUT_STRICT" = true ]; then check+=(--strict); fi
        if [ "$INPUT_HEAL" = true ]; then check+=(--heal); fi
        status=0
        node "$INPUT_BIN" "${check[@]}" "${flags[@]}" || status=$?
        if [ "$INPUT_HEAL" = true ] && ! git diff --quiet -- 'demos/*.yaml' 'demos/*.yml'; then
          git diff --output=.showrunner/reports/heal.patch -- demos
          echo '::error title=Demos were healed::Read heal.patch in the artifact, and apply it with git apply.'
          exit 1
        fi
        if [ "$status" != 0 ]; then exit "$status"; fi

        if [ "$INPUT_RECORD" = true ]; then
          if [ -z "$INPUT_DEMOS" ]; then flags+=(--all); fi
          node "$INPUT_BIN" record "${flags[@]}"
        fi

    - name: Keep the evidence
      if: ${{ failure() && steps.setup.outcome == 'success' }}
      uses: actions/upload-artifact@v4
      with:
        name: ${{ inputs.artifact }}-reports${{ steps.setup.outputs.suffix }}
        path: ${{ steps.setup.outputs.state }}/reports
        include-hidden-files: true
        if-no-files-found: ignore

    - name: Keep the videos
      if: ${{ !cancelled() && inputs.record == 'true' && steps.setup.outcome == 'success' }}
      uses: actions/upload-artifact@v4
      with:
        name: ${{ inputs.artifact }}-videos${{ steps.setup.outputs.suffix }}
        path: ${{ steps.setup.outputs.state }}/videos
        include-hidden-files: true
        if-no-files-found: ignore

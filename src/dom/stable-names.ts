const GENERATED_PREFIX =
  /^(radix|headlessui|react-aria|react-select|downshift|mui|mantine|chakra|ember|ext-gen|yui|rc[-_]|el-id|cdk|mat-|ng-|phx-|svelte-|sc-|css-|jsx-|jss|emotion|base-ui|reka)/i;

const STATE_OR_UTILITY =
  /^(is-|has-)|(^|-)(active|selected|open|show|shown|hover|hovered|focus|focused|current|disabled|checked|visible|hidden|odd|even|first|last|before|after)$|^(flex|grid|block|inline|relative|absolute|fixed|sticky|border|rounded|shadow|truncate|group|transition|container|row|col)$|^-?([mp][trblxyse]?|[whzd]|min|max|text|bg|font|flex|grid|items|justify|self|gap|space|border|rounded|shadow|overflow|cursor|col|leading|tracking|align|transition|duration|opacity|outline|ring|size|inline|hidden)-/;

function isWord(piece: string): boolean {
  // Forms number a few of their fields, as in `password2`. Any other digit may be a counter or a row's id.
  const letters = piece.replace(/^(password|address|line|street|phone|step)\d$/i, '$1');
  if (!/^[a-z]+$/i.test(letters)) return false;
  return letters.length <= 4 || (/[aeiouy]/i.test(letters) && !/[^aeiouy]{6}/i.test(letters));
}

/** Whether a person chose this id or class, as far as its spelling tells. Doubt counts as no. */
export function isStableName(name: string): boolean {
  if (name.length > 48 || GENERATED_PREFIX.test(name) || !/^[a-z][\w-]+$/i.test(name)) return false;
  return name.split(/[-_]+/).every((part) => {
    const humps = part.split(/(?<=[a-z])(?=[A-Z])/);
    // Random letters change case far more often than words do.
    const random =
      humps.length > 1 &&
      (part.length / humps.length < 3 || humps.some((hump) => !/[aeiouy]|btn/i.test(hump)));
    return !random && humps.every(isWord);
  });
}

/** Whether a class says what an element is, rather than how it looks or what state it is in. */
export function isStableClass(name: string): boolean {
  return isStableName(name) && !STATE_OR_UTILITY.test(name);
}

/** Whether a value holds a UUID, a hash or a timestamp, which the next run will not see again. */
export function holdsToken(value: string): boolean {
  return /(?=[a-f]*\d)[\da-f]{8}/i.test(value);
}

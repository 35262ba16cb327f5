import { expect, it } from 'vitest';
import { commandLine } from './command.js';

it('completes the arguments of a known program, wherever it is installed', () => {
  expect(commandLine({ command: ['/opt/piper/piper', '--quiet'], voice: 'amy.onnx' })).toEqual([
    ...['/opt/piper/piper', '--quiet', '--output_file', '{output}', '--model', 'amy.onnx'],
  ]);
});

it('refuses a line that only a shell could run', () => {
  expect(() => commandLine({ command: 'espeak-ng -v en | tee log' })).toThrow(/No shell is used/);
});

import { dirname, relative, sep } from 'node:path';
import ts from 'typescript';

/** What a caller in TypeScript gives for each type of a kernel's parameter. */
const PARAMETER_TYPES = {
  i32: 'number',
  f32: 'number',
  f64: 'number',
  bool: 'boolean',
  Floats: 'Float32Array',
  Doubles: 'Float64Array',
  Ints: 'Int32Array',
  Shorts: 'Int16Array',
  Bytes: 'Uint8Array',
};
const RESULT_TYPES = { i32: 'number', f32: 'number', f64: 'number', bool: '0 | 1', void: 'void' };

/** The text of the module at `outPath`, which has a typed function for each kernel that `indexPath` exports. */
export function kernelSignatures(indexPath, outPath) {
  const program = ts.createProgram([indexPath], { module: ts.ModuleKind.Preserve, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const kernels = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(indexPath)))
    .map((exported) => ({ name: exported.name, declaration: checker.getAliasedSymbol(exported).valueDeclaration }))
    // memory.ts serves dsp/wasm.ts alone.
    .filter(({ declaration }) => !declaration.getSourceFile().fileName.endsWith('/memory.ts'));
  return [
    "// Written by `npm run build` from src/kernels. Change a kernel there, not here.\nimport { kernel } from './wasm.js';\n",
    ...kernels.map(({ name, declaration }) => `${comment(declaration, outPath)}\n${signature(name, declaration)}\n`),
  ].join('\n');
}

/** The kernel's own comment, and a link that an editor can follow to its code. */
function comment(declaration, outPath) {
  const path = relative(dirname(outPath), declaration.getSourceFile().fileName).replaceAll(sep, '/');
  const own = ts.getTextOfJSDocComment(ts.getJSDocCommentsAndTags(declaration).at(-1)?.comment);
  const lines = [...(own ? own.split('\n') : []), `@see [${path.replace('../', '')}](${path})`];
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'].join('\n');
}

function signature(name, declaration) {
  // The sizes of arrays are copied as written, so index.ts must export each after those that it is made of.
  if (ts.isVariableDeclaration(declaration)) return `export const ${name} = ${declaration.initializer.getText()};`;
  if (!ts.isFunctionDeclaration(declaration))
    throw new Error(`src/kernels/index.ts exports ${name}, which is no function and no constant.`);
  const translate = (type, types) => {
    const written = type.getText();
    if (written in types) return types[written];
    throw new Error(`The kernel ${name} uses ${written} in its signature. Use ${Object.keys(types).join(', ')}.`);
  };
  const parameters = declaration.parameters.map(
    ({ name, type }) => `${name.text}: ${translate(type, PARAMETER_TYPES)}`,
  );
  return `export const ${name} = kernel<[${parameters.join(', ')}], ${translate(declaration.type, RESULT_TYPES)}>('${name}');`;
}

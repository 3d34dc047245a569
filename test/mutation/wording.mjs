// A Stryker plug-in that leaves alone what only words a finding, or draws its tables and figures.
const NAMES = new Set(['summary', 'lines', 'figures', 'details', 'text']);
const TYPES = new Set(['string', 'Table']);

function shouldIgnore(path) {
  const { key, id, returnType } = path.node;
  const named = (path.isObjectProperty() || path.isVariableDeclarator()) && NAMES.has((key ?? id).name);
  const returned =
    path.isFunctionDeclaration() && returnType && TYPES.has(path.get('returnType.typeAnnotation').toString());
  return named || returned || path.isTemplateLiteral() ? 'wording' : undefined;
}

export const strykerPlugins = [{ kind: 'Ignore', name: 'wording', value: { shouldIgnore } }];

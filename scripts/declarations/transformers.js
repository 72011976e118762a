// What the declarations need that neither the compiler nor API Extractor has an option for. Each
// transformer runs over the syntax tree of a module's declarations, before they are printed.
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";
import { ENTRIES, path } from "./entries.js";

const { factory } = ts;

/** Makes a transformer that replaces each node, children first. Undefined removes the node. */
const replacing = (replace) => (context) => (file) => {
  const visit = (node) => replace(ts.visitEachChild(node, visit, context), file);
  return visit(file);
};

/** Follows imports and exports back to where a symbol is declared. */
function declarationsOf(symbol, checker) {
  const isAlias = symbol.flags & ts.SymbolFlags.Alias;
  return (isAlias ? checker.getAliasedSymbol(symbol) : symbol).declarations ?? [];
}

/** `stripInternal` removes a class that is marked `@internal`, but leaves each `extends` of it. */
function omitInternalBases(checker) {
  // A class may also be the value of a constant.
  const isInternalClass = (node) =>
    ts.isClassLike(node.initializer ?? node) &&
    ts.getJSDocTags(node).some((tag) => tag.tagName.text === "internal");
  return replacing((node) => {
    if (!ts.isHeritageClause(node) || node.token !== ts.SyntaxKind.ExtendsKeyword) return node;
    const base = checker.getSymbolAtLocation(node.types[0].expression);
    return base && declarationsOf(base, checker).some(isInternalClass) ? undefined : node;
  });
}

/** Classes with private fields must be declared once, so other entry points import the core's. */
function importCoreByName() {
  const folderOf = (fileName) => relative(path("src"), fileName).split(sep)[0];
  return replacing((node, { fileName }) => {
    const own = folderOf(fileName);
    if (!ENTRIES.some(({ folder }) => folder === own)) return node;
    const rename = (specifier) =>
      specifier?.text.startsWith(".") && folderOf(join(dirname(fileName), specifier.text)) !== own
        ? factory.createStringLiteral("hookwork")
        : specifier;

    if (ts.isImportDeclaration(node)) {
      const { modifiers, importClause, moduleSpecifier } = node;
      return factory.updateImportDeclaration(
        node,
        modifiers,
        importClause,
        rename(moduleSpecifier),
      );
    }
    if (ts.isExportDeclaration(node)) {
      const { modifiers, isTypeOnly, exportClause } = node;
      const from = rename(node.moduleSpecifier);
      return factory.updateExportDeclaration(node, modifiers, isTypeOnly, exportClause, from);
    }
    if (ts.isImportTypeNode(node)) {
      const { argument, attributes, qualifier, typeArguments, isTypeOf } = node;
      const from = factory.updateLiteralTypeNode(argument, rename(argument.literal));
      return factory.updateImportTypeNode(
        node,
        from,
        attributes,
        qualifier,
        typeArguments,
        isTypeOf,
      );
    }
    return node;
  });
}

/** A class that is exported only as a type cannot be constructed, so it is declared abstract. */
function makeTypeOnlyClassesAbstract(program, checker) {
  const typeOnly = new Set(
    ENTRIES.map(({ folder }) => program.getSourceFile(path("src", folder, "index.ts")))
      .flatMap((index) => checker.getExportsOfModule(checker.getSymbolAtLocation(index)))
      .filter((symbol) => symbol.declarations.some(ts.isTypeOnlyExportDeclaration))
      .flatMap((symbol) => declarationsOf(symbol, checker)),
  );
  return replacing((node) => {
    if (!ts.isClassDeclaration(node) || !typeOnly.has(ts.getOriginalNode(node))) return node;
    if (node.modifiers.some(({ kind }) => kind === ts.SyntaxKind.AbstractKeyword)) return node;
    const abstract = factory.createModifier(ts.SyntaxKind.AbstractKeyword);
    return factory.replaceModifiers(node, [...node.modifiers, abstract]);
  });
}

/** The source documents the first overload, and an editor shows the comment of the one in use. */
function documentOverloads() {
  return replacing((node) => {
    const siblings = node.statements ?? node.members ?? [];
    const documented = new Map();
    for (const overload of siblings.filter((n) => ts.isFunctionLike(n) && !ts.isAccessor(n))) {
      const source = ts.getOriginalNode(overload);
      const name = source.name?.getText();
      if (source.jsDoc !== undefined) documented.set(name, source);
      else if (documented.has(name)) ts.setCommentRange(overload, documented.get(name));
    }
    return node;
  });
}

/** The transformers for the declarations of `program`, in the form that its `emit` takes. */
export function transformersOf(program) {
  const checker = program.getTypeChecker();
  return {
    afterDeclarations: [
      omitInternalBases(checker),
      importCoreByName(),
      makeTypeOnlyClassesAbstract(program, checker),
      documentOverloads(),
    ],
  };
}

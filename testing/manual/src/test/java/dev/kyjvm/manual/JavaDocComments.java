package dev.kyjvm.manual;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.DocTrees;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Finds the public and protected Java declarations that lack a doc comment. An override needs none. */
final class JavaDocComments {
    private final DocTrees trees;
    private final List<TreePath> topLevelTypes = new ArrayList<>();
    private final Set<Tree> checkedTypes = new HashSet<>();
    private final List<String> missing = new ArrayList<>();

    private JavaDocComments(DocTrees trees) {
        this.trees = trees;
    }

    /** Gives each as {@code file:line name}. The files are only parsed, so they need no class path. */
    static List<String> missingIn(List<Path> files) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        try (StandardJavaFileManager manager = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            JavacTask task = (JavacTask)
                    compiler.getTask(null, manager, null, null, null, manager.getJavaFileObjectsFromPaths(files));
            return new JavaDocComments(DocTrees.instance(task)).check(task.parse());
        }
    }

    private List<String> check(Iterable<? extends CompilationUnitTree> units) {
        for (CompilationUnitTree unit : units) {
            for (Tree declaration : unit.getTypeDecls()) {
                if (declaration instanceof ClassTree) {
                    topLevelTypes.add(new TreePath(new TreePath(unit), declaration));
                }
            }
        }
        for (TreePath type : topLevelTypes) {
            if (isVisible(classAt(type).getModifiers(), false)) {
                requireComment(type, classAt(type).getSimpleName());
                checkMembers(type);
            }
        }
        return missing;
    }

    private void checkMembers(TreePath path) {
        ClassTree type = classAt(path);
        if (!checkedTypes.add(type)) {
            return;
        }
        boolean inInterface = type.getKind() == Tree.Kind.INTERFACE || type.getKind() == Tree.Kind.ANNOTATION_TYPE;
        for (Tree member : type.getMembers()) {
            TreePath memberPath = new TreePath(path, member);
            if (member instanceof ClassTree nested && isVisible(nested.getModifiers(), inInterface)) {
                requireComment(memberPath, nested.getSimpleName());
                checkMembers(memberPath);
            } else if (member instanceof VariableTree field && isVisible(field.getModifiers(), inInterface)) {
                requireComment(memberPath, field.getName());
            } else if (member instanceof MethodTree method
                    && isVisible(method.getModifiers(), inInterface)
                    && !isOverride(method)) {
                requireComment(memberPath, method.getReturnType() == null ? type.getSimpleName() : method.getName());
            }
        }
        hiddenSupertypes(path).forEach(this::checkMembers);
    }

    /** The package-private types that this one extends or implements: users see their public members as its own. */
    private List<TreePath> hiddenSupertypes(TreePath path) {
        List<Tree> supertypes = new ArrayList<>(classAt(path).getImplementsClause());
        if (classAt(path).getExtendsClause() != null) {
            supertypes.add(classAt(path).getExtendsClause());
        }
        List<String> names = supertypes.stream()
                .map(supertype -> supertype.toString().replaceFirst("<.*", ""))
                .toList();
        return topLevelTypes.stream()
                .filter(other -> packageOf(other).equals(packageOf(path)))
                .filter(other -> !isVisible(classAt(other).getModifiers(), false))
                .filter(other -> names.contains(classAt(other).getSimpleName().toString()))
                .toList();
    }

    private void requireComment(TreePath path, CharSequence name) {
        String comment = trees.getDocComment(path);
        if (comment == null || comment.isBlank()) {
            CompilationUnitTree unit = path.getCompilationUnit();
            long line =
                    unit.getLineMap().getLineNumber(trees.getSourcePositions().getStartPosition(unit, path.getLeaf()));
            missing.add(Path.of(unit.getSourceFile().toUri()).getFileName() + ":" + line + " " + name);
        }
    }

    private static boolean isVisible(ModifiersTree modifiers, boolean inInterface) {
        Set<Modifier> flags = modifiers.getFlags();
        return inInterface
                ? !flags.contains(Modifier.PRIVATE)
                : flags.contains(Modifier.PUBLIC) || flags.contains(Modifier.PROTECTED);
    }

    private static boolean isOverride(MethodTree method) {
        return method.getModifiers().getAnnotations().stream()
                .anyMatch(
                        annotation -> annotation.getAnnotationType().toString().equals("Override"));
    }

    private static ClassTree classAt(TreePath path) {
        return (ClassTree) path.getLeaf();
    }

    private static String packageOf(TreePath path) {
        return String.valueOf(path.getCompilationUnit().getPackageName());
    }
}

package dev.kyjvm.internal.linkage;

/** Looks for classes that a program may lack. */
public final class OptionalClasses {
    private OptionalClasses() {}

    public static boolean isPresent(String name) {
        try {
            Class.forName(name, false, OptionalClasses.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError absent) {
            return false;
        }
    }

    public static void require(String name, String feature, String artifact) {
        if (!isPresent(name)) {
            throw new IllegalStateException(feature + " needs the dependency " + artifact
                    + ": add it to your build, and to your module-info.java if you have one");
        }
    }
}

package dev.kyjvm.compression;

/** Tells a library that the user's build has excluded from one that is there. */
final class Libraries {
    private Libraries() {}

    /** It does not initialise the class, so no native code is loaded. */
    static boolean hasClass(String name) {
        try {
            Class.forName(name, false, Libraries.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException excluded) {
            return false;
        }
    }
}

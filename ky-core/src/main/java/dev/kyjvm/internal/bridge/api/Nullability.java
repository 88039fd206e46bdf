package dev.kyjvm.internal.bridge.api;

/** What a declaration says about null, at one place in a type. */
public interface Nullability {
    Nullability NONE = new Nullability() {
        @Override
        public boolean allowsNull() {
            return false;
        }

        @Override
        public Nullability ofArgument(int index) {
            return this;
        }
    };

    boolean allowsNull();

    /** That of a type argument, or of an array's items. */
    Nullability ofArgument(int index);
}

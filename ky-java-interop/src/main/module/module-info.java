/**
 * The Java API. Open the packages of your JSON classes to {@code com.fasterxml.jackson.databind}, or for Jackson 3 to
 * {@code tools.jackson.databind}.
 */
module dev.kyjvm.interop {
    requires transitive com.fasterxml.jackson.databind;
    requires transitive dev.kyjvm;
    requires com.fasterxml.jackson.datatype.jdk8;
    requires com.fasterxml.jackson.datatype.jsr310;
    requires kotlin.stdlib;
    requires static com.google.errorprone.annotations;
    requires static tools.jackson.databind;

    exports dev.kyjvm.interop;

    // Jackson makes the serializers that an annotation names.
    opens dev.kyjvm.internal.jackson.v2 to
            com.fasterxml.jackson.databind;
    opens dev.kyjvm.internal.jackson.v3 to
            tools.jackson.databind;
}

/** The Java API. Open the packages of your JSON classes to {@code com.fasterxml.jackson.databind}, or for Jackson 3 to {@code tools.jackson.databind}. */
module dev.kyjvm.interop {
    requires transitive com.fasterxml.jackson.databind;
    requires transitive dev.kyjvm;
    requires com.fasterxml.jackson.datatype.jdk8;
    requires com.fasterxml.jackson.datatype.jsr310;
    requires static com.google.errorprone.annotations;
    requires static tools.jackson.databind;

    exports dev.kyjvm.interop;
}

/** The Kotlin DSL. */
module dev.kyjvm.dsl {
    requires transitive dev.kyjvm;
    requires transitive kotlin.stdlib;
    requires transitive kotlinx.coroutines.core;
    requires transitive kotlinx.serialization.json;
    requires kotlin.metadata.jvm;

    exports dev.kyjvm.dsl;
}

# Serializers are looked up by type at run time, so nothing in a program refers to them.
-keepattributes RuntimeVisibleAnnotations,AnnotationDefault,InnerClasses
-keep,allowobfuscation @interface kotlinx.serialization.Serializable
-keepclassmembers @kotlinx.serialization.Serializable class ** {
    static ** Companion;
}
-keepclassmembers class **$Companion {
    kotlinx.serialization.KSerializer serializer(...);
}

# Only newer versions have these settings, so they are looked up by name.
-keepclassmembers class kotlinx.serialization.json.Json* {
    boolean getAllowComments();
    void setMaxNestingDepth(int);
}

# The type check knows the library's own serializers by their package.
-keeppackagenames kotlinx.serialization.**

# The nullability and the parameters' names of an annotated interface are in its metadata.
# With the exact name here, ProGuard would parse all metadata, and stop at that of a Kotlin newer than itself.
-keep @interface kotlin.Metadat* { *; }
-keep @interface kotlin.jvm.JvmInline
-keepclassmembers @kotlin.jvm.JvmInline class * { *** box-impl(...); *** unbox-impl(); }
-keep,allowobfuscation class dev.kyjvm.dsl.OptionsScope
-keep interface kotlin.metadata.internal.extensions.MetadataExtensions
-keep class * implements kotlin.metadata.internal.extensions.MetadataExtensions { public <init>(); }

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

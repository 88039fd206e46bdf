# Jackson binds by reflection. Keep your own JSON classes too.
-keepattributes *Annotation*,EnclosingMethod,InnerClasses,MethodParameters,Record
-keep class com.fasterxml.jackson.databind.ext.** { *; }
-keepclassmembers enum com.fasterxml.jackson.** { *; }

# Android has Flow only from API 30.
-dontwarn java.util.concurrent.Flow*

# Jackson 3 is optional, and its annotations are known by the name of their package.
-dontwarn tools.jackson.**
-dontwarn dev.kyjvm.internal.jackson.choice.**
-dontwarn dev.kyjvm.internal.jackson.v3.**
-keepnames class tools.jackson.databind.ObjectMapper, com.fasterxml.jackson.databind.ObjectMapper
-keepnames @interface tools.jackson.databind.annotation.*, com.fasterxml.jackson.databind.annotation.*
# The type check knows Jackson's own deserializers and annotations by their names too.
-keeppackagenames com.fasterxml.jackson.**, tools.jackson.**
-keepnames @interface com.fasterxml.jackson.annotation.*

# Jackson finds these through an annotation.
-keep class dev.kyjvm.internal.jackson.v*.Jackson*Member* { <init>(); }

# Jackson binds by reflection. Keep your own JSON classes too.
-keepattributes *Annotation*,EnclosingMethod,InnerClasses,MethodParameters,Record
-keep class com.fasterxml.jackson.databind.ext.** { *; }
-keepclassmembers enum com.fasterxml.jackson.** { *; }

# Android has Flow only from API 30.
-dontwarn java.util.concurrent.Flow*

# The native libraries find these classes and their members by name, and so does the check for each library.
-keep class com.github.luben.zstd.** { *; }
-keep class com.aayushatharva.brotli4j.Brotli4jLoader
-keep class com.aayushatharva.brotli4j.**.*JNI { native <methods>; }

# A build may exclude either library.
-dontwarn com.github.luben.zstd.**
-dontwarn com.aayushatharva.brotli4j.**

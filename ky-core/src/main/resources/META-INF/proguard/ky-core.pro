# A TypeRef reads its type from the generic signature of its subclass.
-keepattributes Signature
-keep,allowobfuscation,allowshrinking class dev.kyjvm.json.TypeRef
-keep,allowobfuscation,allowshrinking class * extends dev.kyjvm.json.TypeRef

# Ktor and kotlinx.coroutines update these fields by name.
-keepclassmembers class io.ktor.** { volatile <fields>; }

# Only newer versions of Ktor have this setting, so it is looked up by name.
-keepclassmembers class io.ktor.client.engine.cio.CIOEngineConfig { void setDnsResolver(...); }

# The same holds for this method of OkHttp.
-keepclassmembers class okhttp3.EventListener { okhttp3.EventListener plus(okhttp3.EventListener); }

# ServiceLoader finds providers by name. R8 knows that, and ProGuard must be told.
-keep interface dev.kyjvm.spi.ContentCoding
-keep interface dev.kyjvm.spi.EngineProvider
-keep class * implements dev.kyjvm.spi.ContentCoding { public <init>(); }
-keep class * implements dev.kyjvm.spi.EngineProvider { public <init>(); }

# Optional dependencies, and what Android lacks, are used only where they are present.
-dontwarn dev.kyjvm.internal.engine.jdk.**
-dontwarn okhttp3.**
-dontwarn okio.**
-dontwarn io.opentelemetry.**
-dontwarn io.micrometer.**
-dontwarn io.lettuce.**
-dontwarn com.networknt.**
-dontwarn jakarta.validation.**

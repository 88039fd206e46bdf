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

# A WebSocket on OkHttp checks each frame before that library reads it, and finds these by reflection.
-keep class okhttp3.internal.ws.WebSocketReader { okio.BufferedSource source; }
-keepclassmembers class okhttp3.internal.ws.RealWebSocket {
    okhttp3.internal.ws.WebSocketReader reader;
    void onReadPong(okio.ByteString);
}

# ServiceLoader finds providers by name. R8 knows that, and ProGuard must be told.
-keep interface dev.kyjvm.spi.ContentCoding
-keep interface dev.kyjvm.spi.EngineProvider
-keep class * implements dev.kyjvm.spi.ContentCoding { public <init>(); }
-keep class * implements dev.kyjvm.spi.EngineProvider { public <init>(); }

# Newer versions of OkHttp have these, so the adapter finds them by name.
-keepclassmembers class okhttp3.EventListener { void retryDecision(...); void followUpDecision(...); }
-keepclassmembers class dev.kyjvm.internal.engine.okhttp.ListenerPair { void retryDecision(...); void followUpDecision(...); }
-keepclassmembers interface okhttp3.Call { void addEventListener(okhttp3.EventListener); }
-keepclassmembers interface okhttp3.Interceptor$Chain { *** getDns(); *** getProxy(); *** getCache(); *** getAuthenticator(); }
-keepclassmembers class okhttp3.internal.connection.RealCall { okhttp3.EventListener eventListener; }

# Optional dependencies, and what Android lacks, are used only where they are present.
-dontwarn dev.kyjvm.internal.engine.jdk.**
-dontwarn okhttp3.**
-dontwarn okio.**
-dontwarn io.opentelemetry.**
-dontwarn io.micrometer.**
-dontwarn io.lettuce.**
-dontwarn com.networknt.**
-dontwarn jakarta.validation.**

# An annotated interface has no implementation that a shrinker can see, and is read by reflection.
-keepattributes RuntimeVisible*Annotations,AnnotationDefault,MethodParameters,InnerClasses,EnclosingMethod
-keep,allowobfuscation @interface dev.kyjvm.api.* { *; }
-if interface * { @dev.kyjvm.api.* <methods>; }
-keep interface <1> { *; }
-if interface * { @dev.kyjvm.api.* <methods>; }
-keep interface * extends <1> { *; }
-if interface * { @dev.kyjvm.api.* <methods>; }
-keep class <1>$DefaultImpls { *; }
# Its return types and their type arguments say what a method reads.
-if interface * { @dev.kyjvm.api.* public *** *(...); }
-keep,allowoptimization,allowshrinking,allowobfuscation class <3>
-keep,allowobfuscation,allowshrinking interface kotlin.coroutines.Continuation
-keep,allowobfuscation,allowshrinking interface kotlin.jvm.functions.Function1
-keep,allowobfuscation class kotlin.Unit { *; }
-keep,allowobfuscation class dev.kyjvm.ServerEvent
-keep,allowobfuscation interface dev.kyjvm.KyResult
-keep,allowobfuscation class dev.kyjvm.Options$Builder
-dontwarn dev.kyjvm.internal.bridge.api.AnnotatedNullability
-dontwarn dev.kyjvm.internal.bridge.api.DefaultMethods

package dev.kyjvm.internal.linkage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The hosts meet real linkage errors. These are the forms that none of them has. */
class LinkageTest {
    @Test
    void aMissingMethodBelongsToItsOwnerAndNotToItsReturnType() {
        Throwable error = at(
                new NoSuchMethodError("'kotlin.Unit okhttp3.Call.cancel(kotlinx.coroutines.Job)'"),
                "java.util.Optional",
                "dev.kyjvm.internal.engine.okhttp.OkHttpExchange");
        String message = Linkage.explained(error).getMessage();
        assertTrue(message.matches("okhttp [\\d.]+ is too old for ky: add com.squareup.okhttp3:okhttp:.*"), message);
    }

    @Test
    void aMissingFieldIsLaidOnTheLibraryThatAskedForIt() {
        Throwable error =
                at(new NoSuchFieldError("READ_DATES"), "com.fasterxml.jackson.databind.A", "dev.kyjvm.interop.Call");
        String message = Linkage.explained(error).getMessage();
        assertTrue(message.contains("does not match the other jars of its library: add com.fasterxml"), message);
    }

    @Test
    void anErrorInTheUsersOwnCodeStaysAsItIs() {
        Throwable error =
                at(new NoClassDefFoundError("okhttp3/Call"), "okhttp3.A", "com.shop.Hook", "dev.kyjvm.internal.B");
        assertSame(error, Linkage.explained(error));
    }

    @Test
    void aFailedInitializerIsExplainedByItsCause() {
        Throwable cause = at(new NoClassDefFoundError("io/ktor/http/Url"), "dev.kyjvm.internal.engine.cio.RawUrls");
        assertEquals(Linkage.explanation(cause), Linkage.explanation(new ExceptionInInitializerError(cause)));
    }

    @Test
    void aClassThatFailedBeforeIsNotBlamedForWhatItLacked() {
        Throwable first = at(
                new ExceptionInInitializerError(
                        "Exception java.lang.NoClassDefFoundError: com/fasterxml/jackson/annotation/A"),
                "com.fasterxml.jackson.databind.B");
        Throwable echo = new NoClassDefFoundError("Could not initialize class com.fasterxml.jackson.databind.B");
        assertTrue(Linkage.explanation(echo.initCause(first)).startsWith("jackson-annotations "));
    }

    private static Throwable at(Throwable error, String... classes) {
        error.setStackTrace(Stream.of(classes)
                .map(name -> new StackTraceElement(name, "run", null, 1))
                .toArray(StackTraceElement[]::new));
        return error;
    }
}

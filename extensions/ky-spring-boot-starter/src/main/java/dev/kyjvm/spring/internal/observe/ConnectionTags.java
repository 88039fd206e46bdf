package dev.kyjvm.spring.internal.observe;

import dev.kyjvm.NetworkException;
import dev.kyjvm.RequestTimeoutException;
import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.http.Response;
import dev.kyjvm.http.Timings;
import io.micrometer.tracing.Span;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** Describes a request's connection on a Micrometer span, by the names that the plugin for OpenTelemetry uses. */
final class ConnectionTags {
    private static final double NANOS_IN_A_SECOND = 1e9;

    private ConnectionTags() {}

    static void add(Span span, Response response) {
        Timings timings = response.timings();
        addSeconds(span, "ky.timings.queue", timings.queue());
        addSeconds(span, "ky.timings.dns", timings.dns());
        addSeconds(span, "ky.timings.connect", timings.connect());
        addSeconds(span, "ky.timings.tls", timings.tls());
        addSeconds(span, "ky.timings.first_byte", timings.firstByte());
        addSeconds(span, "ky.timings.body", timings.body());
        timings.connectionReused().ifPresent(isReused -> span.tag("ky.connection.reused", isReused));
        response.protocol().ifPresent(protocol -> span.tag("network.protocol.version", protocol.replace("HTTP/", "")));
        addPeer(span, response.peerAddress());
    }

    static void add(Span span, Throwable failure) {
        if (failure instanceof NetworkException error) {
            addFailure(span, error.phase(), error.peerAddress());
        } else if (failure instanceof RequestTimeoutException error) {
            addFailure(span, error.phase(), error.peerAddress());
        }
    }

    private static void addFailure(Span span, Optional<NetworkPhase> phase, Optional<InetSocketAddress> peer) {
        phase.ifPresent(failed -> span.tag("ky.error.phase", failed.name().toLowerCase(Locale.ROOT)));
        addPeer(span, peer);
    }

    private static void addPeer(Span span, Optional<InetSocketAddress> peer) {
        peer.filter(address -> !address.isUnresolved()).ifPresent(address -> {
            span.tag("network.peer.address", address.getAddress().getHostAddress());
            span.tag("network.peer.port", address.getPort());
        });
    }

    private static void addSeconds(Span span, String name, Optional<Duration> duration) {
        duration.ifPresent(present -> span.tag(name, present.toNanos() / NANOS_IN_A_SECOND));
    }
}

package dev.kyjvm.plugin.observe;

import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.http.Timings;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Describes a request's connection on its span. The conventions have no names for timings, so those are our own. */
final class NetworkAttributes {
    private static final double NANOS_IN_A_SECOND = 1e9;

    private NetworkAttributes() {}

    static Attributes of(Timings timings) {
        AttributesBuilder attributes = Attributes.builder();
        putSeconds(attributes, "ky.timings.queue", timings.queue());
        putSeconds(attributes, "ky.timings.dns", timings.dns());
        putSeconds(attributes, "ky.timings.connect", timings.connect());
        putSeconds(attributes, "ky.timings.tls", timings.tls());
        putSeconds(attributes, "ky.timings.first_byte", timings.firstByte());
        putSeconds(attributes, "ky.timings.body", timings.body());
        timings.connectionReused().ifPresent(isReused -> attributes.put("ky.connection.reused", isReused));
        return attributes.build();
    }

    static Attributes of(@Nullable SocketAddress peer, @Nullable NetworkPhase failedPhase) {
        AttributesBuilder attributes = Attributes.builder();
        if (peer instanceof InetSocketAddress socket && !socket.isUnresolved()) {
            attributes.put("network.peer.address", socket.getAddress().getHostAddress());
            attributes.put("network.peer.port", socket.getPort());
        }
        if (failedPhase != null) {
            attributes.put("ky.error.phase", failedPhase.name().toLowerCase(Locale.ROOT));
        }
        return attributes.build();
    }

    private static void putSeconds(AttributesBuilder attributes, String name, Optional<Duration> duration) {
        duration.ifPresent(present -> attributes.put(name, present.toNanos() / NANOS_IN_A_SECOND));
    }
}

package dev.kyjvm.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.AddressRefusedException;
import dev.kyjvm.NetworkException;
import dev.kyjvm.engine.Addresses;
import dev.kyjvm.engine.Dns;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.testing.Reply;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class JavaAddressesTest extends OnEachEngine {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @Test
    void aFutureAndABlockingCallFailWithTheRefusal() {
        serve(Reply.ok("ok"));
        Ky fetcher = api.extend(o -> o.addresses(Addresses.publicOnly()));

        AddressRefusedException refusal = assertThrows(
                AddressRefusedException.class, () -> fetcher.get("x").blocking().text());
        assertEquals(LOOPBACK, refusal.address());
        CompletionException failure = assertThrows(
                CompletionException.class, () -> fetcher.get("x").text().join());
        assertInstanceOf(AddressRefusedException.class, failure.getCause());
        assertEquals(0, server.connectionsAccepted());
    }

    @Test
    void aClientCanLiftAnInheritedFilterAndResolver() {
        serve(Reply.ok("ok"));
        Ky strict = api.extend(o -> o.addresses(Addresses.none()).dns(host -> List.of()));
        Ky plain = strict.extend(o -> o.addresses(Addresses.any()).dns(Dns.system()));
        assertEquals("ok", plain.get(byName()).blocking().text());
    }

    @Test
    void aLambdaResolvesAndAnAllowedBlockIsReached() throws Throwable {
        serve(Reply.ok("ok"));
        Ky own = api.extend(o -> o.dns(host -> List.of(LOOPBACK))
                .addresses(Addresses.publicOnly().withAllowed("127.0.0.0/8")));
        unlessLimited(() -> assertEquals("ok", own.get(byName()).blocking().text()));
    }

    @Test
    @SuppressWarnings("NullAway")
    void aResolverThatGivesNullIsANetworkError() throws Throwable {
        serve(Reply.ok("ok"));
        Ky own = api.extend(o -> o.dns(host -> null));
        unlessLimited(() -> {
            Exception error = assertThrows(
                    NetworkException.class, () -> own.get(byName()).blocking().text());
            assertTrue(error.toString().contains("the resolver gave no address for localhost"), error.toString());
        });
    }

    private String byName() {
        return "http://localhost:" + server.port();
    }

    private void unlessLimited(Executable scenario) throws Throwable {
        String limit = Limit.OWN_ADDRESSES.getFailures().get(wire);
        if (limit == null) {
            scenario.execute();
            return;
        }
        Throwable failure = assertThrows(Throwable.class, scenario);
        Throwable refusal = failure.getCause() == null ? failure : failure.getCause();
        assertTrue(refusal.toString().contains(limit), refusal.toString());
    }
}

package dev.kyjvm.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.NetworkException;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.spring.app.App;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ServerSocketFactory;
import javax.net.ssl.SSLServerSocket;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.ssl.SslBundleRegistrar;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.SslBundleRegistry;
import org.springframework.boot.ssl.SslManagerBundle;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;
import org.springframework.context.ConfigurableApplicationContext;

class SslBundleTest {
    private static final String PEM = "spring.ssl.bundle.pem.b.";

    private final HeldCertificate authority =
            new HeldCertificate.Builder().certificateAuthority(0).build();
    private final HeldCertificate stranger =
            new HeldCertificate.Builder().certificateAuthority(0).build();
    private final HeldCertificate client =
            new HeldCertificate.Builder().signedBy(authority).build();

    @TempDir
    Path folder;

    @Test
    void aPemBundleGivesTrustAndAClientCertificate() throws Exception {
        String trust = PEM + "truststore.certificate=" + authority.certificatePem();
        assertEquals(
                "hello",
                call(
                        trust,
                        PEM + "keystore.certificate=" + client.certificatePem(),
                        PEM + "keystore.private-key=" + client.privateKeyPkcs8Pem()));
        assertThrows(NetworkException.class, () -> call(trust));
    }

    @Test
    void aKeyStoreBundleDoesToo() throws Exception {
        String store = store(authority);
        String jks = "spring.ssl.bundle.jks.b.";
        assertEquals(
                "hello",
                call(
                        jks + "truststore.location=" + store,
                        jks + "truststore.password=hunter2",
                        jks + "keystore.location=" + store,
                        jks + "keystore.password=hunter2"));

        String message = MistakesTest.refusal(
                () -> call(jks + "truststore.location=" + store, jks + "truststore.password=hunter2x"));
        assertTrue(message.startsWith("ky.clients.a.ssl-bundle: the bundle cannot be read"), message);
    }

    @Test
    void aBundlesAuthoritiesReplaceTheSystems() throws Exception {
        String certificate = PEM + "keystore.certificate=" + client.certificatePem();
        String key = PEM + "keystore.private-key=" + client.privateKeyPkcs8Pem();
        System.setProperty("javax.net.ssl.trustStore", store(authority));
        System.setProperty("javax.net.ssl.trustStorePassword", "hunter2");
        try {
            assertEquals("hello", call(certificate, key));
            assertThrows(
                    NetworkException.class,
                    () -> call(certificate, key, PEM + "truststore.certificate=" + stranger.certificatePem()));
        } finally {
            System.clearProperty("javax.net.ssl.trustStore");
            System.clearProperty("javax.net.ssl.trustStorePassword");
        }
    }

    @Test
    void theyReplaceThemForEveryHost() throws Exception {
        System.setProperty("javax.net.ssl.trustStore", store(authority));
        System.setProperty("javax.net.ssl.trustStorePassword", "hunter2");
        try {
            withBundle(pemBundle(client, client, stranger), (call, bundles) -> {
                assertThrows(NetworkException.class, call::get);
                bundles.updateBundle("b", pemBundle(client, client, authority));
                assertEquals("hello", call.get());
            });
        } finally {
            System.clearProperty("javax.net.ssl.trustStore");
            System.clearProperty("javax.net.ssl.trustStorePassword");
        }
    }

    @Test
    void anUpdateIsFollowedUnlessItIsUnusable() throws Exception {
        withBundle(pemBundle(client, client, authority), (call, bundles) -> {
            assertEquals("hello", call.get());
            bundles.updateBundle("b", pemBundle(client, stranger, stranger));
            assertEquals("hello", call.get());
            bundles.updateBundle("b", pemBundle(stranger, stranger, authority));
            assertThrows(NetworkException.class, call::get);
        });
    }

    @Test
    void aBundlesOwnManagersAreUsedInPlaceOfItsStores() throws Exception {
        SslManagerBundle usual = pemBundle(client, client, authority).getManagers();
        SslManagerBundle own = SslManagerBundle.of(usual.getKeyManagerFactory(), usual.getTrustManagerFactory());
        SslStoreBundle stores = pemBundle(stranger, stranger, stranger).getStores();
        withBundle(SslBundle.of(stores, null, null, null, own), (call, bundles) -> assertEquals("hello", call.get()));
    }

    @Test
    void ofSeveralKeysTheServerGetsOneThatItAcceptsUnlessAnAliasIsSet() throws Exception {
        SslStoreBundle stores = pemBundle(client, client, authority).getStores();
        stores.getKeyStore()
                .setKeyEntry(
                        "other", stranger.keyPair().getPrivate(), null, new Certificate[] {stranger.certificate()});
        withBundle(SslBundle.of(stores), (call, bundles) -> {
            assertEquals("hello", call.get());
            bundles.updateBundle("b", SslBundle.of(stores, SslBundleKey.of(null, "other")));
            assertThrows(NetworkException.class, call::get);
        });
    }

    @Test
    void settingsThatCannotBeAppliedAreRefused() {
        String message = MistakesTest.refusal(() -> call(
                PEM + "truststore.certificate=" + authority.certificatePem(),
                PEM + "options.enabled-protocols=TLSv1.3"));
        assertTrue(message.startsWith("ky.clients.a.ssl-bundle: the bundle sets ciphers or protocols"), message);
    }

    private static SslBundle pemBundle(HeldCertificate certificate, HeldCertificate key, HeldCertificate trusted) {
        return SslBundle.of(new PemSslStoreBundle(
                PemSslStoreDetails.forCertificate(certificate.certificatePem())
                        .withPrivateKey(key.privateKeyPkcs8Pem()),
                PemSslStoreDetails.forCertificate(trusted.certificatePem())));
    }

    /** The client has no base URL. */
    private void withBundle(SslBundle bundle, BiConsumer<Supplier<String>, SslBundleRegistry> test) throws IOException {
        SslBundleRegistrar registrar = registry -> registry.registerBundle("b", bundle);
        try (TestServer server = TestServer.start(demandingAClientCertificate(), request -> Reply.ok("hello"));
                ConfigurableApplicationContext context = new SpringApplicationBuilder(App.class)
                        .initializers(starting -> starting.getBeanFactory().registerSingleton("b", registrar))
                        .run("--ky.clients.a.ssl-bundle=b", "--ky.clients.a.retry.limit=0")) {
            Ky api = context.getBean(Ky.class);
            test.accept(
                    () -> api.get("https://127.0.0.1:" + server.port())
                            .blocking()
                            .text(),
                    context.getBean(SslBundleRegistry.class));
        }
    }

    /** Holds the authority, and the client's key. */
    private String store(HeldCertificate trusted) throws Exception {
        char[] password = "hunter2".toCharArray();
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setCertificateEntry("authority", trusted.certificate());
        store.setKeyEntry("client", client.keyPair().getPrivate(), password, new Certificate[] {client.certificate()});
        Path file = folder.resolve("store.p12");
        try (OutputStream out = Files.newOutputStream(file)) {
            store.store(out, password);
        }
        return file.toString();
    }

    private String call(String... bundle) throws IOException {
        try (TestServer server = TestServer.start(demandingAClientCertificate(), request -> Reply.ok("hello"));
                ConfigurableApplicationContext context = App.start(Stream.concat(
                                Stream.of(bundle),
                                Stream.of(
                                        "ky.clients.a.base-url=https://127.0.0.1:" + server.port(),
                                        "ky.clients.a.ssl-bundle=b",
                                        "ky.clients.a.retry.limit=0"))
                        .toArray(String[]::new))) {
            return context.getBean(Ky.class).get("x").blocking().text();
        }
    }

    private ServerSocketFactory demandingAClientCertificate() {
        HeldCertificate own = new HeldCertificate.Builder()
                .signedBy(authority)
                .addSubjectAlternativeName("127.0.0.1")
                .build();
        ServerSocketFactory tls = new HandshakeCertificates.Builder()
                .heldCertificate(own)
                .addTrustedCertificate(authority.certificate())
                .build()
                .sslContext()
                .getServerSocketFactory();
        return new ServerSocketFactory() {
            @Override
            public ServerSocket createServerSocket(int port) throws IOException {
                return createServerSocket(port, 0);
            }

            @Override
            public ServerSocket createServerSocket(int port, int backlog) throws IOException {
                return createServerSocket(port, backlog, InetAddress.getLoopbackAddress());
            }

            @Override
            public ServerSocket createServerSocket(int port, int backlog, InetAddress address) throws IOException {
                SSLServerSocket socket = (SSLServerSocket) tls.createServerSocket(port, backlog, address);
                socket.setNeedClientAuth(true);
                return socket;
            }
        };
    }
}

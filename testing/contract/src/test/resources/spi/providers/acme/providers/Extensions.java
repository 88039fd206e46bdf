package acme.providers;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.JdkEngine;
import dev.kyjvm.spi.ContentCoding;
import dev.kyjvm.spi.EngineProvider;
import java.nio.ByteBuffer;
import java.util.zip.InflaterInputStream;

/** Providers as an outsider writes them. Each test registers those that it needs. */
public final class Extensions {
    /** On a library that has only an InputStream. */
    public static class Zlib implements ContentCoding {
        @Override
        public String name() {
            return "ZLib";
        }

        @Override
        public Decoder newDecoder() {
            return Decoder.fromStream(InflaterInputStream::new);
        }
    }

    /** Pairs of a count and a byte to repeat. A count of 0 ends the body. */
    public static final class RunLength implements ContentCoding {
        @Override
        public String name() {
            return "rle";
        }

        @Override
        public Decoder newDecoder() {
            return new Decoder() {
                private int repeats;
                private byte value;
                private boolean ended;

                @Override
                public boolean decode(ByteBuffer input, ByteBuffer output, boolean endOfInput) {
                    if (repeats == 0 && !ended && input.remaining() >= 2) {
                        repeats = input.get() & 0xFF;
                        value = input.get();
                        ended = repeats == 0;
                    }
                    for (; repeats > 0 && output.hasRemaining(); repeats--) {
                        output.put(value);
                    }
                    return ended;
                }
            };
        }
    }

    /** Gives nothing until the input has ended, as decoders with a large window do. */
    public static final class Late implements ContentCoding {
        @Override
        public String name() {
            return "late";
        }

        @Override
        public Decoder newDecoder() {
            return Decoder.fromStream(coded -> new java.io.ByteArrayInputStream(coded.readAllBytes()));
        }
    }

    public static final class ZlibAgain extends Zlib {}

    public static final class OwnGzip extends Zlib {
        @Override
        public String name() {
            return "x-gzip";
        }
    }

    public static final class BadlyNamed extends Zlib {
        @Override
        public String name() {
            return "a, b";
        }
    }

    public static final class WithoutNativeLibrary extends Zlib {
        public WithoutNativeLibrary() {
            throw new UnsatisfiedLinkError("no acme in java.library.path");
        }
    }

    public static class Plain implements EngineProvider {
        @Override
        public Engine create() {
            String name = getClass().getSimpleName();
            Engine inner = JdkEngine.create();
            System.out.println("engine: created " + name);
            return new Engine() {
                @Override
                public Exchange open(EngineRequest request) {
                    System.out.println("engine: sent by " + name);
                    return inner.open(request);
                }

                @Override
                public void close() {
                    System.out.println("engine: closed " + name);
                    inner.close();
                }
            };
        }
    }

    public static final class Rival extends Plain {}

    public static final class Preferred extends Plain {
        @Override
        public int priority() {
            return 1;
        }
    }

    public static final class Failing implements EngineProvider {
        @Override
        public Engine create() {
            throw new NoClassDefFoundError("acme/Transport");
        }
    }
}

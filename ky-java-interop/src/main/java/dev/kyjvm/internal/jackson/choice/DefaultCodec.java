package dev.kyjvm.internal.jackson.choice;

import dev.kyjvm.internal.bridge.Background;
import dev.kyjvm.internal.bridge.Dependencies;
import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.internal.jackson.MapperCodec;
import dev.kyjvm.internal.jackson.v2.Jackson2Mapper;
import dev.kyjvm.internal.jackson.v3.Jackson3Mapper;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;

/** The codec of a Java call whose options set none. */
public final class DefaultCodec {
    private static final MadeAhead<Mapper> MAPPER = new MadeAhead<>(DefaultCodec::mapper);
    public static final JsonCodec INSTANCE = new MapperCodec(MAPPER);

    private DefaultCodec() {}

    /** Makes the mapper on a worker, while the first call that reads JSON loads the rest of the library. */
    public static void prepareFor(TypeRef<?> type) {
        if (!MAPPER.isStarted() && type.type() != Void.class) {
            MAPPER.startOn(Background.executor());
        }
    }

    private static Mapper mapper() {
        if (!Dependencies.has("tools.jackson.databind.ObjectMapper")) {
            return Jackson2Mapper.withDefaults();
        }
        return Dependencies.has("com.fasterxml.jackson.databind.ObjectMapper")
                ? EitherJackson.create()
                : Jackson3Mapper.withDefaults();
    }
}

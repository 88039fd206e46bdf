package dev.kyjvm.internal.jackson.choice;

import dev.kyjvm.internal.bridge.Dependencies;
import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.internal.jackson.MapperCodec;
import dev.kyjvm.internal.jackson.v2.Jackson2Mapper;
import dev.kyjvm.internal.jackson.v3.Jackson3Mapper;
import dev.kyjvm.json.JsonCodec;

/** The codec of a Java call whose options set none. */
public final class DefaultCodec {
    public static final JsonCodec INSTANCE = new MapperCodec(DefaultCodec::mapper);

    private DefaultCodec() {}

    private static Mapper mapper() {
        if (!Dependencies.has("tools.jackson.databind.ObjectMapper")) {
            return Jackson2Mapper.withDefaults();
        }
        return Dependencies.has("com.fasterxml.jackson.databind.ObjectMapper")
                ? EitherJackson.create()
                : Jackson3Mapper.withDefaults();
    }
}

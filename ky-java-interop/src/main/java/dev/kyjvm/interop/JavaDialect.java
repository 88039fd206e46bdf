package dev.kyjvm.interop;

import dev.kyjvm.internal.bridge.PreparedStream;
import dev.kyjvm.internal.bridge.api.DeclaredType;
import dev.kyjvm.internal.bridge.api.Dialect;
import dev.kyjvm.internal.bridge.api.Interfaces;
import dev.kyjvm.internal.bridge.api.Reading;
import dev.kyjvm.internal.bridge.api.Reads;
import dev.kyjvm.internal.jackson.choice.DefaultCodec;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Gives interfaces Jackson, and the return types of this module. */
final class JavaDialect extends Dialect {
    static final Interfaces INTERFACES = new Interfaces(new JavaDialect());

    @Override
    public JsonCodec codec() {
        return DefaultCodec.INSTANCE;
    }

    @Override
    public TypeRef<?> typeRef(DeclaredType type) {
        return new TypeRef<@Nullable Object>(type.javaType()) {
            @Override
            public boolean nullable() {
                return type.nullable || super.nullable();
            }
        };
    }

    /** As its declared class, an object of a subclass would lose its own properties. */
    @Override
    public TypeRef<?> writtenAs(DeclaredType type) {
        return type.arguments.isEmpty() ? TypeRef.of(Object.class) : typeRef(type);
    }

    @Override
    public @Nullable Reading<?> ownStyle(DeclaredType type, Reads reads) {
        if (type.raw == Call.class) {
            return (draft, arguments) -> new Call(draft);
        }
        if (type.raw == InputStream.class || type.raw == ResponseStream.class) {
            return (draft, arguments) -> new ResponseStream(draft);
        }
        if (type.raw == Items.class) {
            Reading<PreparedStream<?>> stream = reads.stream(type.argument(0));
            return (draft, arguments) -> new Items<>(stream.of(draft, arguments));
        }
        return null;
    }
}

package dev.kyjvm.spring.internal.json;

import dev.kyjvm.interop.Jackson3Codec;
import dev.kyjvm.interop.JacksonCodec;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.spring.internal.properties.ConfigurationMistake;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Chooses the codec that reads and writes JSON as the rest of the application does. */
public final class ApplicationCodec {
    private ApplicationCodec() {}

    /** Null if the application has no mapper, which leaves each language its default. */
    public static @Nullable JsonCodec find(ApplicationContext beans) {
        Optional<JsonCodec> jackson = prefersJackson2(beans.getEnvironment())
                ? jackson2(beans).or(() -> jackson3(beans))
                : jackson3(beans).or(() -> jackson2(beans));
        return ClassUtils.isPresent("dev.kyjvm.dsl.KotlinxCodec", beans.getClassLoader())
                ? SerializableFirstCodec.find(beans, jackson.orElse(null))
                : jackson.orElse(null);
    }

    private static boolean prefersJackson2(Environment environment) {
        return String.valueOf(SpringBootVersion.getVersion()).startsWith("3.")
                || "jackson2".equalsIgnoreCase(environment.getProperty("spring.http.converters.preferred-json-mapper"));
    }

    private static Optional<JsonCodec> jackson2(ApplicationContext beans) {
        return ClassUtils.isPresent("com.fasterxml.jackson.databind.ObjectMapper", beans.getClassLoader())
                ? Jackson2.find(beans)
                : Optional.empty();
    }

    private static Optional<JsonCodec> jackson3(ApplicationContext beans) {
        return ClassUtils.isPresent("tools.jackson.databind.ObjectMapper", beans.getClassLoader())
                ? Jackson3.find(beans)
                : Optional.empty();
    }

    /** The primary bean or the only one, among those that fit. A mapper for XML or YAML has the same type. */
    static <T> Optional<T> choose(ObjectProvider<T> mappers, Predicate<T> fits) {
        T primary = mappers.getIfUnique();
        if (primary != null && fits.test(primary)) {
            return Optional.of(primary);
        }
        List<T> fitting = mappers.stream().filter(fits).toList();
        if (fitting.size() > 1) {
            throw new ConfigurationMistake(
                    "The application has several JSON mappers: mark one @Primary, or set a codec in a KyCustomizer");
        }
        return fitting.stream().findFirst();
    }

    private static final class Jackson2 {
        static Optional<JsonCodec> find(BeanFactory beans) {
            return choose(
                            beans.getBeanProvider(com.fasterxml.jackson.databind.ObjectMapper.class),
                            mapper -> "JSON".equals(mapper.getFactory().getFormatName()))
                    .map(JacksonCodec::of);
        }
    }

    private static final class Jackson3 {
        static Optional<JsonCodec> find(BeanFactory beans) {
            return choose(
                            beans.getBeanProvider(tools.jackson.databind.ObjectMapper.class),
                            mapper -> "JSON".equals(mapper.tokenStreamFactory().getFormatName()))
                    .map(Jackson3Codec::of);
        }
    }
}

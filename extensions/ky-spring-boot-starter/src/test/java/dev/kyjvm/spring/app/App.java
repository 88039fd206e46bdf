package dev.kyjvm.spring.app;

import dev.kyjvm.interop.Ky;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;

/** A Boot application that has no beans of its own. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
public class App {
    /** Each property is {@code key=value}. */
    public static ConfigurableApplicationContext start(String... properties) {
        return start(List.of(), properties);
    }

    public static ConfigurableApplicationContext start(List<Class<?>> configurations, String... properties) {
        return new SpringApplicationBuilder(App.class)
                .sources(configurations.toArray(Class<?>[]::new))
                .run(Stream.of(properties).map(property -> "--" + property).toArray(String[]::new));
    }

    public static Ky client(ApplicationContext context, String name) {
        return BeanFactoryAnnotationUtils.qualifiedBeanOfType(context.getAutowireCapableBeanFactory(), Ky.class, name);
    }
}

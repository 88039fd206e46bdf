package dev.kyjvm.spring.internal;

import dev.kyjvm.KyClient;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.spring.KyApi;
import dev.kyjvm.spring.internal.properties.ConfigurationMistake;
import dev.kyjvm.spring.internal.properties.PropertyKeys;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.StringUtils;

/** Defines the beans. It reads only the clients' names, since a test may supply their values later. */
public final class BeanRegistrar implements ImportBeanDefinitionRegistrar {
    private static final String FACTORY = ClientFactory.class.getName();
    private static final String DEFAULT_CLIENT = "default";

    private final Environment environment;
    private final BeanFactory beans;
    private final ResourceLoader resources;

    BeanRegistrar(Environment environment, BeanFactory beans, ResourceLoader resources) {
        this.environment = environment;
        this.beans = beans;
        this.resources = resources;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata importer, BeanDefinitionRegistry registry) {
        List<String> clients = new PropertyKeys(environment).clientNames();
        if (clients.isEmpty() && !hasOwnClient()) {
            clients = List.of(DEFAULT_CLIENT);
        }
        RootBeanDefinition factory = new RootBeanDefinition(ClientFactory.class);
        factory.getConstructorArgumentValues().addIndexedArgumentValue(0, clients);
        factory.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
        factory.setLazyInit(false);
        registry.registerBeanDefinition(FACTORY, factory);

        for (String client : clients) {
            registerClient(client, registry);
        }
        for (Class<?> api : new ApiScanner(registry, environment, resources).scan(applicationPackages())) {
            registerApi(api, clients, registry);
        }
    }

    private boolean hasOwnClient() {
        return beans instanceof ListableBeanFactory listable
                && Stream.of(Ky.class, KyClient.class)
                        .anyMatch(type -> listable.getBeanNamesForType(type, true, false).length > 0);
    }

    private List<String> applicationPackages() {
        return AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of();
    }

    private static void registerClient(String name, BeanDefinitionRegistry registry) {
        RootBeanDefinition client = madeByFactory(KyClient.class, "client", name);
        client.addQualifier(new AutowireCandidateQualifier(Qualifier.class, name));
        client.setDestroyMethodName("close");
        registry.registerBeanDefinition(beanName(name, KyClient.class), client);

        RootBeanDefinition ky = madeByFactory(Ky.class, "ky", referenceTo(name));
        ky.addQualifier(new AutowireCandidateQualifier(Qualifier.class, name));
        registry.registerBeanDefinition(beanName(name, Ky.class), ky);
    }

    private static void registerApi(Class<?> api, List<String> clients, BeanDefinitionRegistry registry) {
        String client = api.getAnnotation(KyApi.class).value();
        if (!clients.contains(client)) {
            throw new ConfigurationMistake(
                    "@KyApi on %s names an unknown client: set ky.clients.%s.base-url, or name one of %s"
                            .formatted(api.getName(), client, clients));
        }
        registry.registerBeanDefinition(api.getName(), madeByFactory(api, "api", api, referenceTo(client)));
    }

    private static RootBeanDefinition madeByFactory(Class<?> type, String method, Object... arguments) {
        RootBeanDefinition definition = new RootBeanDefinition();
        definition.setTargetType(type);
        definition.setFactoryBeanName(FACTORY);
        definition.setFactoryMethodName(method);
        for (int i = 0; i < arguments.length; i++) {
            definition.getConstructorArgumentValues().addIndexedArgumentValue(i, arguments[i]);
        }
        // A mistake must stop the start-up, also where the application's beans are lazy.
        definition.setLazyInit(false);
        return definition;
    }

    private static RuntimeBeanReference referenceTo(String client) {
        return new RuntimeBeanReference(beanName(client, KyClient.class));
    }

    /** Such as {@code userServiceKy}. The bare name is often taken by a bean of the application. */
    private static String beanName(String client, Class<?> type) {
        String capitalized =
                Arrays.stream(client.split("-")).map(StringUtils::capitalize).collect(Collectors.joining());
        return StringUtils.uncapitalize(capitalized) + type.getSimpleName();
    }
}

package dev.kyjvm.spring.internal;

import dev.kyjvm.spring.KyApi;
import dev.kyjvm.spring.internal.properties.ConfigurationMistake;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.util.ClassUtils;

/** Finds the interfaces that have {@link KyApi}. */
final class ApiScanner extends ClassPathScanningCandidateComponentProvider {
    private final BeanDefinitionRegistry registry;

    ApiScanner(BeanDefinitionRegistry registry, Environment environment, ResourceLoader resources) {
        super(false, environment);
        this.registry = registry;
        setResourceLoader(resources);
        addIncludeFilter(new AnnotationTypeFilter(KyApi.class, false));
    }

    /** Each once, although the packages may overlap. */
    Set<Class<?>> scan(List<String> packages) {
        Set<Class<?>> apis = new LinkedHashSet<>();
        for (String name : packages) {
            for (BeanDefinition found : findCandidateComponents(name)) {
                String className = Objects.requireNonNull(found.getBeanClassName());
                apis.add(ClassUtils.resolveClassName(
                        className, getResourceLoader().getClassLoader()));
            }
        }
        return apis;
    }

    @Override
    protected boolean isCandidateComponent(AnnotatedBeanDefinition candidate) {
        if (!candidate.getMetadata().isInterface()) {
            throw new ConfigurationMistake(
                    "@KyApi is for interfaces, but " + candidate.getBeanClassName() + " is a class");
        }
        return true;
    }

    /** For the conditions on an interface. */
    @Override
    protected BeanDefinitionRegistry getRegistry() {
        return registry;
    }
}

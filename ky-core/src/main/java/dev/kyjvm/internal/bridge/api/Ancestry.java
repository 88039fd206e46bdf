package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.api.FixedHeaders;
import dev.kyjvm.api.PathPrefix;
import dev.kyjvm.internal.collections.Copies;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the interfaces from the one that is created up to a method's own contribute to that method. */
final class Ancestry {
    final Map<Type, DeclaredType> variables;

    /** The prefix of the interface that is created comes first. */
    final List<String> prefixes;

    /** The lines of each FixedHeaders. A parent's come before its child's, which replace them. */
    final List<List<String>> headers;

    private Ancestry(Map<Type, DeclaredType> variables, List<String> prefixes, List<List<String>> headers) {
        this.variables = variables;
        this.prefixes = prefixes;
        this.headers = headers;
    }

    static Ancestry of(Class<?> created, Method method, Dialect dialect) {
        Ancestry start = new Ancestry(Collections.emptyMap(), Collections.emptyList(), Collections.emptyList());
        List<Ancestry> ways = new ArrayList<>();
        start.follow(created, method.getDeclaringClass(), dialect, ways);
        Ancestry first = ways.get(0);
        for (Ancestry other : ways) {
            if (!other.prefixes.equals(first.prefixes) || !other.headers.equals(first.headers)) {
                throw new IllegalArgumentException("it is inherited twice, with different prefixes or headers:"
                        + " declare it again in " + created.getSimpleName());
            }
        }
        return first;
    }

    private void follow(Class<?> type, Class<?> goal, Dialect dialect, List<Ancestry> ways) {
        Ancestry here = with(type);
        if (type == goal) {
            ways.add(here);
            return;
        }
        Class<?>[] parents = type.getInterfaces();
        for (int i = 0; i < parents.length; i++) {
            if (goal.isAssignableFrom(parents[i])) {
                Nullability nullability = dialect.ofParent(type, parents[i]);
                DeclaredType parent = DeclaredType.of(type.getGenericInterfaces()[i], nullability, variables);
                new Ancestry(variablesOf(parent), here.prefixes, here.headers).follow(parents[i], goal, dialect, ways);
            }
        }
    }

    private Ancestry with(Class<?> type) {
        PathPrefix prefix = type.getAnnotation(PathPrefix.class);
        FixedHeaders fixed = type.getAnnotation(FixedHeaders.class);
        List<List<String>> allHeaders = new ArrayList<>(headers);
        if (fixed != null) {
            allHeaders.add(0, Arrays.asList(fixed.value()));
        }
        return new Ancestry(variables, prefix == null ? prefixes : Copies.plus(prefixes, prefix.value()), allHeaders);
    }

    private static Map<Type, DeclaredType> variablesOf(DeclaredType type) {
        Map<Type, DeclaredType> variables = new HashMap<>();
        Type[] names = type.raw.getTypeParameters();
        for (int i = 0; i < names.length; i++) {
            variables.put(names[i], type.argument(i));
        }
        return variables;
    }
}

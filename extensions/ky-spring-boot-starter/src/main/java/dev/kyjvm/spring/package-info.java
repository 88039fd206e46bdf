/** Clients and annotated interfaces as Spring Boot beans. */
@NullMarked
package dev.kyjvm.spring;

import org.jspecify.annotations.NullMarked;

/** Reads the properties under {@code ky.clients}, and reports their mistakes. */
@NullMarked
package dev.kyjvm.spring.internal.properties;

import org.jspecify.annotations.NullMarked;

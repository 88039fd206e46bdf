/** Carries Spring's thread-locals to hooks and suppliers. */
@NullMarked
package dev.kyjvm.spring.internal.context;

import org.jspecify.annotations.NullMarked;

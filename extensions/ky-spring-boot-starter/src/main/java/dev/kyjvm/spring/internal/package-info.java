/** The auto-configuration, and the beans that it defines. */
@NullMarked
package dev.kyjvm.spring.internal;

import org.jspecify.annotations.NullMarked;

/** Collections that the JDK and Android lack. */
@NullMarked
package dev.kyjvm.internal.collections;

import org.jspecify.annotations.NullMarked;

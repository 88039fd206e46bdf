/** The insides of API values, which the pipeline reads and users cannot. */
@NullMarked
package dev.kyjvm.internal.access;

import org.jspecify.annotations.NullMarked;

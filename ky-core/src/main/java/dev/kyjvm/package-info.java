/** The client, its options, hooks and plugins, and the exceptions. */
@NullMarked
package dev.kyjvm;

import org.jspecify.annotations.NullMarked;

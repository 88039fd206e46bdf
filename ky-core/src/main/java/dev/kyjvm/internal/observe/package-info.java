/** How listeners are told of a call, and how logs mask it. */
@NullMarked
package dev.kyjvm.internal.observe;

import org.jspecify.annotations.NullMarked;

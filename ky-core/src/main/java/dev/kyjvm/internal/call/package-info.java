/** One call: its context, its attempts, the chain of stages, hooks and completion. It imports no feature. */
@NullMarked
package dev.kyjvm.internal.call;

import org.jspecify.annotations.NullMarked;

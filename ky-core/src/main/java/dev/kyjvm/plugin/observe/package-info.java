/** Logs, traces, metrics and request ids. */
@NullMarked
package dev.kyjvm.plugin.observe;

import org.jspecify.annotations.NullMarked;

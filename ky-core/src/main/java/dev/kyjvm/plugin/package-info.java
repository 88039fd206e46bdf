/** Bundles of plugins and options. */
@NullMarked
package dev.kyjvm.plugin;

import org.jspecify.annotations.NullMarked;

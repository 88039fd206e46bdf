/** How JSON is written and read. */
@NullMarked
package dev.kyjvm.json;

import org.jspecify.annotations.NullMarked;

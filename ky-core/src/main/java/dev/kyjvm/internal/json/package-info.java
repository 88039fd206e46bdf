/** Reading and validating JSON, whatever the codec. */
@NullMarked
package dev.kyjvm.internal.json;

import org.jspecify.annotations.NullMarked;

/** Validators on optional libraries. */
@NullMarked
package dev.kyjvm.plugin.validation;

import org.jspecify.annotations.NullMarked;

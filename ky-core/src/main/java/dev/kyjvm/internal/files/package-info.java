/** What the features that keep private state in files share. */
@NullMarked
package dev.kyjvm.internal.files;

import org.jspecify.annotations.NullMarked;

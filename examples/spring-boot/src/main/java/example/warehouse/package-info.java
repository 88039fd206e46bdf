/** The service that the shop calls. */
@NullMarked
package example.warehouse;

import org.jspecify.annotations.NullMarked;

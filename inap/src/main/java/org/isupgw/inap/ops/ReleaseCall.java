package org.isupgw.inap.ops;

import org.isupgw.isup.Cause;
import org.jspecify.annotations.Nullable;

/**
 * Clear the call.
 *
 * @param cause null if the SCF gave none, which stands for 31 (ETR 164 9.1.4)
 */
public record ReleaseCall(@Nullable Cause cause) implements Operation {}

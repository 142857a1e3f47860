package org.isupgw.inap.ops;

import java.time.Duration;

/** Restart the guard timer, T-SSF, with this value in whole seconds. */
public record ResetTimer(Duration value) implements Operation {}

package org.isupgw.config;

import java.net.InetSocketAddress;
import java.util.Optional;

/** The HTTP side. */
public record ConsoleConfig(InetSocketAddress listen, Optional<TlsConfig> tls) {}

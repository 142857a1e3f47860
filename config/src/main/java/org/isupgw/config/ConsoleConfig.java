package org.isupgw.config;

import java.net.InetSocketAddress;

/** The HTTP side. */
public record ConsoleConfig(InetSocketAddress listen) {}

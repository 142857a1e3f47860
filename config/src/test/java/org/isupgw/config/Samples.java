package org.isupgw.config;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/** Sound configurations for tests to alter. */
final class Samples {
  static final Path BASE = Path.of("target");
  static final Path SMALLEST_FILE = Path.of("src/test/resources/smallest.yaml");
  static final String SMALLEST = read(SMALLEST_FILE);

  /** Only the keys that have no default. */
  static final String BARE =
      """
      node: {pointCode: 0-12-4, countryCode: 49}
      signalling: {name: sg1, connect: 127.0.0.1:2905}
      trunkGroups:
        - {name: exchange, pointCode: 200, circuits: {cics: 65}}
      """;

  private Samples() {}

  static InetSocketAddress socket(int port) {
    return Addresses.loopback(port);
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

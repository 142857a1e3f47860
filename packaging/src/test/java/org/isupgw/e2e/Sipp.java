package org.isupgw.e2e;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.isupgw.lab.FreePorts;

/** SIPp on loopback, for one call. It ends with status 0 only if all went as its scenario says. */
final class Sipp {
  private Sipp() {}

  /** An INVITE that comes before SIPp listens is repeated by its sender. */
  static Program start(Path folder, String scenario, int port, int remotePort, String... options)
      throws IOException {
    Path file = Files.writeString(Files.createTempFile(folder, "scenario", ".xml"), scenario);
    String command =
        "sipp -sf %s -m 1 -nostdin -timeout 60 -timeout_error".formatted(file.getFileName())
            + " -i 127.0.0.1 -ci 127.0.0.1 -mi 127.0.0.1 -p %s -mp %s -cp %s 127.0.0.1:%s"
                .formatted(port, FreePorts.range(4), FreePorts.next(), remotePort);
    return Program.start(
        folder, Stream.concat(Stream.of(command.split(" ")), Stream.of(options)).toList());
  }
}

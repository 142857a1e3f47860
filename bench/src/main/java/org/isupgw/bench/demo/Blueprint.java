package org.isupgw.bench.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntUnaryOperator;

/**
 * What a gateway needs to join the {@link Rig}.
 *
 * @param template demo.yaml, with all filled in that is the same for every gateway
 * @param portFor gives a free port, if it can the one that is asked for
 */
record Blueprint(Path folder, String template, IntUnaryOperator portFor) {
  /**
   * Writes a configuration.
   *
   * @param name of the file without its ending, and of its data folder
   * @param ending YAML that goes on within {@code records}
   */
  Path write(String name, String node, int consolePort, String ending) throws IOException {
    String text =
        template
            .replace("<node>", node)
            .replace("<dataDir>", name + "-data")
            .replace("<console>", Integer.toString(consolePort));
    return Files.writeString(folder.resolve(name + ".yaml"), text + ending);
  }
}

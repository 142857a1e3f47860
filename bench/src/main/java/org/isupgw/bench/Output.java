package org.isupgw.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The option that says how a benchmark prints its result. */
final class Output {
  @Option(names = "--json", description = "Prints one JSON object.")
  private boolean json;

  void print(CommandLine command, Object fields, String text) throws IOException {
    command.getOut().println(json ? new ObjectMapper().writeValueAsString(fields) : text);
  }
}

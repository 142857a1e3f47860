package org.isupgw.gateway.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.config.SipProfile;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Validates a configuration, and lists every error in it.")
final class CheckCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The configuration.")
  private Path file = Path.of("");

  @Override
  public Integer call() throws ConfigException {
    Config config = ConfigLoader.load(file);
    config.warnings().forEach(warning -> System.out.println("warning: " + warning));
    System.out.printf(
        "%s is valid: point code %s; links: %d, trunk groups: %d, circuits: %d, SIP peers: %d,"
            + " routes: %d%n",
        file,
        config.node().pointCode(),
        config.signalling().size(),
        config.trunkGroups().size(),
        config.trunkGroups().stream().mapToInt(group -> group.circuits().size()).sum(),
        config.sip().peers().size(),
        config.routes().size());
    config.sip().peers().stream()
        .filter(peer -> peer.profile() != SipProfile.RFC3398)
        .forEach(
            peer ->
                System.out.printf(
                    "SIP peer %s: profile %s, operator id %s%n",
                    peer.name(), peer.profile().spelling(), peer.operatorId()));
    config.portability().ifPresent(table -> System.out.println("Portability: " + table));
    config.screening().summary().forEach(System.out::println);
    config.charging().summary().ifPresent(System.out::println);
    return ExitCode.OK;
  }
}

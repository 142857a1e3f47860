package org.isupgw.gateway.reload;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.Config;
import org.isupgw.config.InConfig;
import org.isupgw.config.InConfig.Trigger;

/** Puts a file's triggers, tables and resources on the SCCP addresses and SCPs that run. */
record InServices(Config running, Config file) {
  /** Why they have to wait for a restart, if they do. */
  Optional<String> reason() {
    Optional<String> scp =
        file.in().stream()
            .flatMap(in -> in.triggers().all().stream())
            .flatMap(trigger -> trigger.scp().stream())
            .map(InConfig.Scp::name)
            .filter(name -> runningScp(name).isEmpty())
            .findFirst()
            .map(name -> "a trigger names SCP " + name + ", which is not running");
    return scp.or(
        () ->
            file.in()
                .flatMap(InConfig::resources)
                .filter(
                    name -> running.mediaGateways().stream().noneMatch(g -> g.name().equals(name)))
                .map(name -> "media gateway " + name + " is not running"));
  }

  /** What is to run. */
  Optional<InConfig> merged() {
    if (reason().isPresent()) {
      return running.in();
    }
    List<InConfig.Scp> scps = running.in().map(InConfig::scps).orElse(List.of());
    if (file.in().isEmpty() && scps.isEmpty()) {
      return Optional.empty();
    }
    InConfig addresses = running.in().or(file::in).orElseThrow();
    InConfig services = file.in().orElse(addresses);
    List<Trigger> triggers = file.in().map(in -> in.triggers().all()).orElse(List.of());
    return Optional.of(
        new InConfig(
            addresses.ssn(),
            addresses.globalTitle(),
            scps,
            new InConfig.Triggers(triggers.stream().map(this::onRunningScp).toList()),
            file.in().map(InConfig::tables).orElse(Map.of()),
            services.detectionPoints(),
            services.announcements(),
            services.tones(),
            services.resources()));
  }

  private Trigger onRunningScp(Trigger trigger) {
    return new Trigger(
        trigger.label(),
        trigger.prefix(),
        trigger.serviceKey(),
        trigger.scp().flatMap(scp -> runningScp(scp.name())),
        trigger.table(),
        trigger.from(),
        trigger.detectionPoint(),
        trigger.digits(),
        trigger.assist(),
        trigger.guard(),
        trigger.defaultRelease(),
        trigger.interactions());
  }

  private Optional<InConfig.Scp> runningScp(String name) {
    return running.in().flatMap(in -> in.scp(name));
  }
}

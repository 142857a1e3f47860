package org.isupgw.bench.demo;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.console.http.CircuitView;
import org.isupgw.console.monitor.Status;
import org.isupgw.db.CallRecord;
import org.isupgw.db.StoredRecord;
import org.isupgw.gateway.Gateway;
import org.isupgw.lab.Await;

/** One gateway, in the demo's own process. */
record SingleGateway(Gateway gateway, Path file) implements DemoGateway {
  static Starter starter(AdminPassword password) {
    return blueprint -> start(blueprint, password);
  }

  private static SingleGateway start(Blueprint blueprint, AdminPassword password)
      throws IOException, ConfigException {
    Path file = blueprint.write("isupgw", "demo", blueprint.portFor().applyAsInt(8080), "");
    Gateway gateway = Gateway.start(ConfigLoader.load(file), password);
    boolean inService = false;
    try {
      Await.until(
          () -> isInService(gateway),
          () -> "the gateway did not come into service: " + gateway.problems());
      inService = true;
      return new SingleGateway(gateway, file);
    } finally {
      if (!inService) {
        gateway.close();
      }
    }
  }

  private static boolean isInService(Gateway gateway) {
    return gateway.problems().isEmpty()
        && gateway.status().scps().stream().allMatch(Status.ScpView::up)
        && gateway.circuits().stream().allMatch(c -> c.state() == CircuitView.State.IDLE);
  }

  @Override
  public List<CallRecord> recordsSince(Instant time) throws IOException {
    return gateway.records().query(time, null).map(StoredRecord::call).toList();
  }

  @Override
  public List<String> directions(String login) {
    return List.of(
        "Console: http://127.0.0.1:%s/ (%s)".formatted(gateway.httpPort(), login),
        "The configuration is " + file);
  }

  @Override
  public void close() {
    gateway.close();
  }
}

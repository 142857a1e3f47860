package org.isupgw.console;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.isupgw.config.Config;
import org.isupgw.config.PairConfig;
import org.isupgw.config.RecordsConfig;
import org.isupgw.db.PostgresLogin;
import org.isupgw.db.RecordStore;

/** Opens the record store that a configuration describes. */
public final class Stores {
  private Stores() {}

  /** For a command, which leaves to the next start the saved calls that are not too old for it. */
  public static RecordStore open(Config config) throws IOException {
    RecordStore store = openAsItIs(config);
    store.closeSurvivorsOlderThan(config.restart().keepCalls().orElse(Duration.ZERO));
    return store;
  }

  /** For a running gateway, which decides on the saved calls itself. */
  public static RecordStore openAsItIs(Config config) throws IOException {
    Optional<PostgresLogin> login = config.records().database().map(Stores::login);
    return login.isPresent()
        ? RecordStore.open(
            config.dataDir(),
            config.node().name(),
            login.get(),
            config.pair().map(PairConfig::member).orElse(null))
        : RecordStore.open(config.dataDir(), config.node().name());
  }

  public static PostgresLogin login(RecordsConfig.Database database) {
    return new PostgresLogin(
        database.url(), database.user().orElse(null), database.password().orElse(null));
  }
}

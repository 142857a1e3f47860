package org.isupgw.console.access;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.call.maintenance.CicRanges;
import org.isupgw.call.maintenance.StoredBlocks;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.config.NetworkConfig;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.config.NodeConfig.NetworkIndicator;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.PostgresLogin;
import org.isupgw.db.shared.EntrySync;
import org.isupgw.db.shared.SharedEntries;
import org.isupgw.isup.PointCode;

/** The stores of one member of a pair, without a gateway around them. */
final class SharingMember implements AutoCloseable {
  private static final NetworkConfig HOME =
      new NetworkConfig("default", new PointCode(100), NetworkIndicator.NATIONAL);
  private static final Destination EXCHANGE = HOME.destination(PointCode.parse("200"));
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final String YAML =
      """
      node: {pointCode: 100, countryCode: 49}
      signalling: {name: sg1, connect: "127.0.0.1:2905"}
      trunkGroups: {name: exchange, pointCode: 200, circuits: {cics: 1-31}}
      dataDir: .
      """;
  private static final String PAIR =
      "pair: {member: a}\nrecords: {database: {url: 'jdbc:postgresql://127.0.0.1/unused'}}";

  /** The passwords of admin that it has shown. */
  final List<String> shown = new ArrayList<>();

  final Access access;
  private final StoredBlocks blocks;
  private final Optional<EntrySync> sync;

  /** Without a database it is a gateway that stands alone, and never was a member. */
  SharingMember(
      Path dataDir,
      Optional<PostgresLogin> database,
      InstantSource clock,
      Map<String, String> environment)
      throws IOException, ConfigException {
    Files.createDirectories(dataDir);
    AdminPassword admin =
        AdminPassword.forGateway(
            ConfigLoader.load(database.isPresent() ? YAML + PAIR : YAML, dataDir),
            environment,
            shown::add);
    access = new Access(dataDir, admin, AuditLog.open(dataDir, clock), clock, 1);
    blocks = StoredBlocks.open(dataDir, List.of(HOME));
    if (database.isEmpty()) {
      sync = Optional.empty();
      return;
    }
    SharedEntries entries = new SharedEntries(dataDir, clock);
    blocks.share(entries);
    access.share(entries);
    sync = Optional.of(EntrySync.start(entries, new PairDatabase(database.get()), "pc100"));
    access.beginSharing(this::catchUp, this::catchUp);
  }

  void catchUp() {
    sync.orElseThrow().catchUp(PATIENCE);
  }

  void addUser(String name, Role role) {
    access.users.add(name, role, access.passwords.hash(name + "'s secret"));
  }

  void setPassword(String name, String password) {
    access.users.change(name, null, access.passwords.hash(password));
  }

  /** Gives the secret. */
  String addToken(String name) {
    String secret = Tokens.newSecret();
    access.tokens.add(name, Role.VIEWER, secret, null, new Caller("admin", Role.ADMIN));
    return secret;
  }

  void revoke(String name) {
    access.tokens.all().stream()
        .filter(token -> token.name().equals(name))
        .forEach(token -> access.tokens.remove(token.id()));
  }

  void block(String cics, boolean block) throws IOException {
    blocks.set(EXCHANGE, CicRanges.parse(cics), block);
  }

  boolean admits(String name, String password) {
    return access.passwords.check(name, password, "here").isPresent();
  }

  /** Users but for admin, tokens and blocks. */
  String holdings() {
    List<String> users =
        access.users.all().stream()
            .filter(user -> !user.name().equals(Users.ADMIN))
            .map(user -> user.name() + " " + user.role().word())
            .sorted()
            .toList();
    List<String> tokens = access.tokens.all().stream().map(Tokens.Token::name).sorted().toList();
    return users + " " + tokens + " [" + CicRanges.format(blocks.to(EXCHANGE)) + "]";
  }

  @Override
  public void close() {
    sync.ifPresent(EntrySync::close);
  }
}

package org.isupgw.config;

import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Reads and checks a configuration. It reads files and resolves names, but binds and writes
 * nothing.
 */
public final class ConfigLoader {
  /** With what follows it, within the 90 s that systemd gives a service by default. */
  private static final Duration SHUTDOWN_WAIT = Duration.ofSeconds(60);

  private ConfigLoader() {}

  /** Throws one exception that holds all the errors. */
  public static Config load(Path file) throws ConfigException {
    return load(file, ConfigText.read(file), KeptTables.NONE);
  }

  /** Reads the text as if it stood in that file, with these tables in place of their files. */
  public static Config load(Path file, String text, KeptTables kept) throws ConfigException {
    Path baseDir = Objects.requireNonNull(file.toAbsolutePath().getParent());
    return load(Optional.of(file), text, baseDir, System.getenv(), kept);
  }

  /** Reads text that is in no file. Relative paths in it start at {@code baseDir}. */
  public static Config load(String yaml, Path baseDir) throws ConfigException {
    return load(yaml, baseDir, System.getenv());
  }

  static Config load(String yaml, Path baseDir, Map<String, String> environment)
      throws ConfigException {
    ConfigText.checkSize("configuration", yaml.length());
    return load(Optional.empty(), yaml, baseDir.toAbsolutePath(), environment, KeptTables.NONE);
  }

  private static Config load(
      Optional<Path> path,
      String text,
      Path baseDir,
      Map<String, String> environment,
      KeptTables kept)
      throws ConfigException {
    String file = path.map(Path::toString).orElse("configuration");
    Document document =
        Document.parse(file, text, new Variables(environment), new Inputs(baseDir, kept));
    Section root = document.root();
    Listeners listeners = new Listeners();
    Names peerNames = new Names("peer");
    Names trunkNames = new Names("trunk group");

    Section nodeKeys = root.optional("node").section();
    NodeSection node = NodeSection.read(nodeKeys);
    Path dataDir = dataDir(root, baseDir);
    Value links = root.required("signalling", "[{name: sg1, connect: 127.0.0.1:2905}]");
    NetworksSection networks =
        new NetworksSection(root.optional("networks"), node, root.optional("node").place());
    SignallingSection signalling = new SignallingSection(links, networks, listeners);
    String nodeName = node.config().map(NodeConfig::name).orElse("");
    SipConfig sip =
        SipSection.read(root.optional("sip").section(), nodeName, peerNames, listeners, baseDir);
    InetAddress sipAddress = sip.listen().get(0).socket().getAddress();
    String country = node.config().map(NodeConfig::countryCode).orElse("");
    BuiltinEntry.Site site = new BuiltinEntry.Site(sipAddress, country, baseDir);
    MediaGatewaysSection gateways =
        new MediaGatewaysSection(root.optional("mediaGateways"), site, listeners);
    Value inKeys = root.optional("in");
    ProfilesSection profiles = new ProfilesSection(root.optional("profiles"), inKeys.isPresent());
    List<TrunkGroupConfig> trunkGroups =
        new TrunkGroupsSection(networks, gateways, profiles, trunkNames, peerNames)
            .read(
                root.required(
                    "trunkGroups", "[{name: exchange, pointCode: 200, circuits: {cics: 1-31}}]"));
    NumberKeys numbers = new NumberKeys(node.config());
    InSection.Context context =
        new InSection.Context(networks, numbers, trunkNames, peerNames, gateways::reference);
    Optional<InSection> in =
        inKeys.isPresent()
            ? Optional.of(new InSection(inKeys.section(), context))
            : Optional.empty();
    in.map(InSection::pointCodes)
        .orElse(Optional.of(Map.of()))
        .ifPresent(
            scps -> signalling.checkRouting(trunkGroups, root.optional("trunkGroups"), scps));
    ChargingSection bands = new ChargingSection(root.optional("charging"), node.config());
    Value timeZone = nodeKeys.optional("timeZone");
    RoutingConfig routing =
        new RoutesSection(document, node.config(), trunkNames, peerNames)
            .read(root, timeZone, bands.knowsHolidays());
    ChargingConfig charging = bands.finish(routing.holidays(), timeZone.isPresent());
    NeighbourKeys neighbours = new NeighbourKeys(numbers, root.optional("portability").isPresent());
    neighbours.read(trunkNames, peerNames);
    Duration shutdownWait =
        root.optional("shutdown").section().optional("wait").or(SHUTDOWN_WAIT, Parsers::duration);
    Section restartKeys = root.optional("restart").section();
    RestartConfig restart = RestartSection.read(restartKeys);
    List<String> priorityNumbers = OverloadSection.read(root.optional("overload").section());
    ConsoleConfig console =
        ConsoleSection.read(root.optional("console").section(), listeners, baseDir);
    Section recordsKeys = root.optional("records").section();
    RecordsConfig records = RecordsSection.read(recordsKeys, folder(baseDir));
    Value pairKeys = root.optional("pair");
    Optional<PairConfig> pair = new PairSection(baseDir, environment).read(pairKeys);
    if (pairKeys.isPresent()) {
      PairSection.checkNeeds(pairKeys, recordsKeys, restartKeys, restart);
      signalling.warnForPair();
      gateways.warnForPair();
    }
    TracingConfig tracing = TracingSection.read(root.optional("tracing").section());

    Map<String, NeighbourRules> rules = neighbours.finish(document);
    Optional<PortabilityTable> portability =
        PortabilityFile.read(root.optional("portability"), node.config());
    ScreeningSection screening =
        new ScreeningSection(root.optional("screening"), node.config(), trunkNames, peerNames);
    document.finish();
    List<MediaGatewayConfig> mediaGateways = gateways.finish();
    PeerCodecs.warnOfMissing(peerNames, mediaGateways);
    Setting.Keys settings = Settings.of(document);
    return new Config(
        node.config().orElseThrow(),
        networks.all(),
        dataDir,
        signalling.links(),
        mediaGateways,
        trunkGroups,
        sip,
        routing,
        rules,
        portability,
        screening.finish(routing.routes(), trunkGroups, priorityNumbers),
        charging,
        shutdownWait,
        restart,
        pair,
        priorityNumbers,
        console,
        tracing,
        records,
        in.map(section -> section.finish(trunkGroups, mediaGateways)),
        document.warnings(),
        new Source(path, settings, document.inputs().tables()));
  }

  /**
   * Reads only {@code dataDir}, which is enough to find a running gateway. The rest of the file may
   * name variables that are not set here, or be written for the next release.
   */
  public static Path dataDir(Path file) throws ConfigException {
    Path baseDir = Objects.requireNonNull(file.toAbsolutePath().getParent());
    Inputs none = new Inputs(baseDir, KeptTables.NONE);
    Document document =
        Document.parse(
            file.toString(), ConfigText.read(file), new Variables(System.getenv()), none);
    Section root = document.root();
    Path dataDir = dataDir(root, baseDir);
    root.ignoreRest();
    document.finish();
    return dataDir;
  }

  private static Path dataDir(Section root, Path baseDir) {
    return root.optional("dataDir").or(baseDir.resolve("data"), folder(baseDir)).normalize();
  }

  private static Parser<Path> folder(Path baseDir) {
    return text -> {
      if (text.isEmpty() || text.startsWith("~") || text.contains(";")) {
        throw BadValue.isNot(
            text, "usable as a folder", "give a path without a leading ~ or a semicolon");
      }
      try {
        Path folder = baseDir.resolve(text);
        if (Files.isRegularFile(folder)) {
          throw new BadValue(folder + " is a file", "give a folder");
        }
        return folder;
      } catch (InvalidPathException e) {
        throw BadValue.isNot(text, "a path on this system", "keep to plain letters and digits");
      }
    };
  }
}

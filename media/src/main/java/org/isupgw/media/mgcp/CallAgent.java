package org.isupgw.media.mgcp;

import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.control.Counter;
import org.isupgw.media.control.GatewayController;
import org.isupgw.media.control.Occupant;
import org.isupgw.media.control.Outcome;
import org.isupgw.media.control.Patience;
import org.isupgw.media.control.Wiring;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Malformed;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The controller of a gateway that speaks MGCP (RFC 3435). */
final class CallAgent extends GatewayController<Connection> {
  private static final Logger LOG = LoggerFactory.getLogger(CallAgent.class);

  private final MgcpTransactions transactions;
  private final Audit audit;
  private final Abilities abilities;
  private final Sweeps sweeps;
  private final ResourceEndpoints resourceEndpoints;
  private final GatewayCommands commands;

  /** The connections that the gateway has made, oldest first. */
  private final Set<Connection> made = new LinkedHashSet<>();

  CallAgent(MgcpSettings settings, Wiring wiring) {
    super(settings, wiring, Connection.class, "endpoint");
    transactions = new MgcpTransactions(settings, wiring);
    audit = new Audit(this);
    abilities = new Abilities(() -> settings().name());
    sweeps = new Sweeps(this);
    resourceEndpoints = new ResourceEndpoints(this, settings);
    commands = new GatewayCommands(this);
    settings.endpoints().forEach(sweeps::mark);
  }

  @Override
  public MgcpSettings settings() {
    return (MgcpSettings) super.settings();
  }

  @Override
  protected void reconfigured() {
    resourceEndpoints.use(settings().resourceEndpoint());
  }

  @Override
  protected MgcpTransactions transactions() {
    return transactions;
  }

  @Override
  protected Audit supervision() {
    return audit;
  }

  @Override
  protected void take(InetSocketAddress source, byte[] datagram) {
    List<MgcpMessage> messages = MgcpParser.parse(datagram);
    // Piggybacked messages may be about several calls, so each tap gets its own alone.
    boolean alone = messages.size() == 1;
    for (MgcpMessage message : messages) {
      if (message instanceof Response response) {
        ControlTap tap = transactions.tapOf(response.transaction());
        transactions.show(source, alone ? datagram : MgcpTransactions.octets(response.text()), tap);
        transactions.receive(source, response);
        audit.signOfLife();
      } else if (message instanceof Command command) {
        ControlTap tap = commands.tapOf(command);
        transactions.show(source, alone ? datagram : MgcpTransactions.octets(command.text()), tap);
        commands.take(source, command, tap);
        audit.signOfLife();
      } else if (message instanceof Malformed malformed) {
        refuse(source, malformed);
      }
    }
  }

  @Override
  protected Connection newConnection(
      String endpoint, MediaSettings wanted, MediaConnection.Listener observer) {
    return new Connection(this, identity(endpoint, false), wanted, observer);
  }

  @Override
  protected Optional<Connection> restore(
      String endpoint,
      SavedConnection saved,
      MediaSettings wanted,
      MediaConnection.Listener observer) {
    Optional<Connection> restored =
        Identity.restore(endpoint, saved.names())
            .map(identity -> new Connection(this, identity, wanted, observer).from(saved));
    restored.ifPresent(made::add);
    return restored;
  }

  @Override
  protected Connection newResource(MediaSettings wanted, MediaConnection.Listener observer) {
    return new Connection(this, identity(settings().resourceEndpoint(), true), wanted, observer);
  }

  @Override
  protected void clear(List<String> added) {
    added.forEach(sweeps::mark);
    sweeps.proceed();
  }

  @Override
  protected void enqueue(Connection connection) {
    sweeps.hasten(connection.endpoint());
    super.enqueue(connection);
  }

  @Override
  protected void begin(Connection resource) {
    resourceEndpoints.begin(resource);
  }

  @Override
  public void forgetAbilities() {
    super.forgetAbilities();
    abilities.forget();
    resourceEndpoints.abilities().forget();
  }

  @Override
  protected void cameUp() {
    resourceEndpoints.clear();
    sweeps.proceed();
  }

  @Override
  protected void aged() {
    sweeps.proceed();
  }

  @Override
  public void stop() {
    super.stop();
    made.clear();
  }

  @Override
  public boolean hasT38() {
    return settings().t38() && abilities.has(Abilities.FAX);
  }

  @Override
  public void gone(Occupant occupant) {
    if (occupant instanceof Connection connection) {
      made.remove(connection);
    }
    super.gone(occupant);
    sweeps.vacated(occupant.endpoint());
  }

  @Override
  public void resume() {
    super.resume();
    resourceEndpoints.resume();
  }

  Abilities abilities() {
    return abilities;
  }

  Sweeps sweeps() {
    return sweeps;
  }

  ResourceEndpoints resourceEndpoints() {
    return resourceEndpoints;
  }

  void send(Command command, Outcome<Response> outcome) {
    transactions.send(command, Patience.NORMAL, outcome);
  }

  void made(Connection connection, Identity identity) {
    made.add(connection);
    if (identity.isResource() && identity.wasMade()) {
      // The gateway chooses only an endpoint that has no connection (2.3.5).
      resources()
          .give(identity.endpoint(), connection)
          .ifPresent(former -> former.lose("the gateway has given the endpoint to another call"));
    }
  }

  /** A gateway that still has the oldest connection has not restarted under any of the others. */
  void verifyOldest() {
    made.stream().filter(Connection::isQuiet).findFirst().ifPresent(Connection::verify);
  }

  /** Puts right what a command may have left on an endpoint, out of its order. */
  void unsettled(String endpoint) {
    Optional<Connection> user = live(endpoint);
    user.ifPresent(Connection::refresh);
    if (user.filter(Connection::isForCall).isEmpty()) {
      sweeps.mark(endpoint);
      sweeps.proceed();
    }
  }

  /** Sixteen hexadecimal digits that no other process of ours will use. */
  String newIdentifier() {
    return HexFormat.of().withUpperCase().toHexDigits(wiring().random().nextLong());
  }

  private Identity identity(String endpoint, boolean resource) {
    return new Identity(endpoint, newIdentifier(), resource);
  }

  private void refuse(InetSocketAddress source, Malformed malformed) {
    count(Counter.MALFORMED);
    LOG.debug("{}: malformed MGCP: {}", settings().name(), malformed.reason());
    int id = malformed.transaction();
    if (id != 0) {
      transactions.respond(
          source, Response.of(Response.PROTOCOL_ERROR, id, malformed.reason()), ControlTap.NONE);
    }
  }
}

package org.isupgw.console.access;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import java.util.List;
import org.isupgw.console.access.Tokens.Token;
import org.jspecify.annotations.Nullable;

/** Manages the API tokens. */
@Path("/api/v1/tokens")
@Needs(Role.ADMIN)
@Produces(MediaType.APPLICATION_JSON)
public final class TokensResource {
  private final Access access;

  record NewToken(@Nullable String name, @Nullable String role, @Nullable String expires) {}

  record TokenView(
      String id,
      String name,
      Role role,
      String created,
      String createdBy,
      @Nullable String expires,
      @Nullable String lastUsed,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String token) {
    static TokenView of(Token token, @Nullable String secret) {
      return new TokenView(
          token.id(),
          token.name(),
          token.role(),
          token.created().toString(),
          token.createdBy(),
          Fields.text(token.expires()),
          Fields.text(token.lastUsed()),
          secret);
    }
  }

  TokensResource(Access access) {
    this.access = access;
  }

  @GET
  @Operation(summary = "List the API tokens")
  public List<TokenView> tokens() {
    return access.tokens.all().stream().map(token -> TokenView.of(token, null)).toList();
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Make an API token, which is shown only this once")
  @ApiResponse(
      responseCode = "201",
      description = "The token",
      content = @Content(schema = @Schema(implementation = TokenView.class)))
  public Response addToken(
      @Nullable NewToken body,
      @Context SecurityContext context,
      @Context HttpServletRequest request) {
    NewToken wanted = Fields.given(body, "a body");
    String name = Fields.name(wanted.name());
    Role role = Fields.role(wanted.role());
    AuditFilter.noteDetail(request, name + " as " + role.word());
    String secret = Tokens.newSecret();
    Token token =
        access.tokens.add(name, role, secret, Fields.expiry(wanted.expires()), Caller.of(context));
    access.spread();
    return Response.status(201).entity(TokenView.of(token, secret)).build();
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Revoke an API token")
  public void revokeToken(@PathParam("id") String id, @Context HttpServletRequest request) {
    AuditFilter.noteDetail(request, access.tokens.remove(id).name());
    access.spread();
  }
}

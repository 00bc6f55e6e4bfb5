// Serves a folder on loopback until it is interrupted. Usage: node web/serve.mjs FOLDER [PORT]
import { context } from "esbuild";

const [servedir, given] = process.argv.slice(2);
try {
  if (given !== undefined && !(/^\d+$/.test(given) && Number(given) <= 65535))
    throw new Error(`'${given}' is not a port`);
  const server = await context({ logLevel: "silent" });
  const { port } = await server.serve({ servedir, host: "127.0.0.1", port: given ? Number(given) : undefined });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
} catch (error) {
  console.error(`Cannot serve the playground: ${error instanceof Error ? error.message : error}`);
  process.exit(1);
}

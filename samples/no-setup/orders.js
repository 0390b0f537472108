import pg from "pg";

const pool = new pg.Pool();

export async function findOrder(id) {
  const client = await pool.connect();
  const { rows } = await client.query("select * from orders where id = $1", [id]);
  if (rows.length === 0) return undefined;
  client.release();
  return rows[0];
}

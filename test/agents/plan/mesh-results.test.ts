import { readMeshResults } from '../../../src/agents/plan/mesh-results.js';
import { parseCsv } from '../../../src/text/csv.js';

function read(csv) {
  return readMeshResults(parseCsv(Buffer.from(csv), 'out.csv'), 'out.csv');
}

it.each([
  ['id\na', { id: 'a', rowId: 'a', event: 'mesh_result_imported', output: 'out.csv' }],
  ['item_id,id\nrow-1,a', { id: 'a', rowId: 'row-1' }],
  ['Task Id,id,status\na,b,failed', { id: 'a', rowId: 'b', event: 'failed' }],
  ['id,decision,status,proof_status\na,accept,done, OK ', { event: 'accept', proof: 'pass' }],
  ['id,proof_evidence,summary\na,,unused', { evidence: undefined, proof: undefined }],
  [
    'id,status,result\na,done,"{""decision"":""reject"",""proof_status"":""fail""}"',
    { event: 'reject', proof: 'fail' },
  ],
])('reads %j as %j', (csv, result) => {
  expect(read(csv)).toMatchObject([result]);
});

it.each([
  ['name\na', 'out.csv needs a column task_id, item_id or id'],
  ['id,proof_status\na,maybe', 'out.csv, line 2: "maybe" is not a proof status'],
])('refuses %j', (csv, message) => {
  expect(() => read(csv)).toThrow(message);
});

import { readFileSync } from "node:fs";

export const codes = "RC←[\n 0 'OK'\n 1 'WS FULL'\n]\n";

export const codesBox = ["┌─┬───────┐", "│0│OK     │", "├─┼───────┤", "│1│WS FULL│", "└─┴───────┘"];

export const markup = "<script>document.title=1</script><img src=x>";

export const people = `people←(
 (name:'Cleo' ⋄ age:41 ⋄ tags:10 1)
 (name:'Ada' ⋄ age:¯7.5)
 (age:'n/a' ⋄ name:'=Bob' ⋄ tags:3 1 4)
 (name:'Cleo' ⋄ age:9 ⋄ tags:3 1)
)
`;

export const typing = {
  /** It gets a hint, which shows that the server is there. */
  start: "w←h←1+1\n",
  keys: readFileSync("../../tests/typing/keys.txt", "utf8"),
  text: readFileSync("../../tests/typing/text.apl", "utf8"),
};

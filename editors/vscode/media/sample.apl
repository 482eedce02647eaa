⍝ Four planets, and one slip
planets←(
 (name:'Venus' ⋄ days:224.7 ⋄ moons:0)
 (name:'Earth' ⋄ days:365.3 ⋄ moons:1)
 (name:'Mars' ⋄ days:'687' ⋄ moons:2)
 (name:'Saturn' ⋄ days:10759)
)

RC←[
 0 'OK'
 1 'WS FULL'
]


nums←3 1 4 1 5
(+/nums)÷≢nums
∘.×⍨⍳4



1 2+nums
wave←1○0.1×⍳90
waves←∘.×⍨wave

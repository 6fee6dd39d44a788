#lang racket
;; A model with one of each thing that its figure draws.
(require redex)

(define-language Base
  (e ::= x v (e e ...) (if e e e))
  (v ::= (λ (x ...) e) number #t #f)
  (x y ::= variable-not-otherwise-mentioned)
  #:binding-forms (λ (x ...) e #:refers-to (shadow x ...)))

(define-extended-language L Base
  (e ::= .... (twice e) (+ e e))
  (E ::= hole (v ... E e ...) (if E e e) (+ E e) (+ v E)))

(define-metafunction L
  [(pick #f e_1 e_2) e_2]
  [(pick v e_then e_else) e_then])

(define-judgment-form L
  #:mode (sum I I O)
  [(where number_3 ,(+ (term number_1) (term number_2)))
   ---- "numbers"
   (sum number_1 number_2 number_3)])

(define notions
  (reduction-relation L
    (--> ((λ (x ...) e) v ...) (substitute e (x v) ...) "β"
         (side-condition (= (length (term (x ...))) (length (term (v ...))))))
    (--> (if v e_1 e_2) (pick v e_1 e_2) "if")
    (--> (+ v_1 v_2) v (judgment-holds (sum v_1 v_2 v)) "add")
    (--> (twice e) ((λ (y) (+ y y)) e) (fresh y) "twice")))

(define step (context-closure notions L E))
